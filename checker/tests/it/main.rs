mod ci;
mod pictures;
mod power;
mod search;
