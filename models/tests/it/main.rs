mod agreement;
mod cause;
mod random_spec;
mod reference;
mod replay;
mod simulate;
