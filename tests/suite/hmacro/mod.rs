mod agreement;
mod scale;
mod steps;
