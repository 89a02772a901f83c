mod ci;
mod pictures;
mod search;
