mod pictures;
mod search;
