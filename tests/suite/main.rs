//! Every Rust test of the product as a whole, in one binary.

mod brace;
mod cases;
mod command;
mod stepper;
