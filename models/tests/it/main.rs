mod agreement;
mod random_spec;
mod reference;
