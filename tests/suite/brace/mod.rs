mod agreement;
mod reference;
mod scale;
