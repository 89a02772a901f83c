//! The spec loader and lint. NULs part the input into `spec.yaml`, `a.yaml` and `b.yaml`.

#![no_main]

use poecheck_spec::{Loader, Side, lint};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Loading an edition takes as long as hundreds of other inputs.
    if data.windows(5).any(|text| text == b"802.3") {
        return;
    }
    let names = ["spec.yaml", "a.yaml", "b.yaml"];
    let files: Vec<_> = names.into_iter().zip(data.splitn(names.len(), |&byte| byte == 0)).collect();
    let loader = Loader::new(&files);
    let side = [Side::Link, Side::Pse, Side::Pd][data.len() % 3];
    match loader.load_for_side(names[0], side) {
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(spec) => {
            lint(&spec);
            for bound in
                spec.parameters.iter().filter_map(|p| spec.parameter_named(&p.name)).flat_map(|id| spec.bounds(id))
            {
                let name = spec.bound_name(bound);
                assert!(spec.bound(&name).is_ok(), "`--set` does not know `{name}`");
            }
        }
    }
});
