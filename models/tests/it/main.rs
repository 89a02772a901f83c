mod agreement;
mod random_spec;
mod reference;
mod replay;
mod simulate;
