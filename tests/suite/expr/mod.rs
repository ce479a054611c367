mod machine;
mod scale;
mod steps;
