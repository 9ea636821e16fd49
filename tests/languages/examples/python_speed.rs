//! Times the Python parser beside lib2to3's, on the tokens of the standard library.

#[cfg(corpus)]
fn main() {
    use std::time::{Duration, Instant};

    use ll1_languages::lib2to3::for_each_case;
    use ll1_languages::python::Python;

    let mut cases = Vec::new();
    for_each_case(&["--whole"], |case| {
        cases.extend(case.refused.is_none().then_some(case));
    });
    let tokens: usize = cases.iter().map(|case| case.tokens().len()).sum();
    let theirs: Duration = cases.iter().map(|case| case.time).sum();
    let run = |_| {
        let start = Instant::now();
        for case in &cases {
            assert!(Python::parse_tokens(case.tokens()).is_ok());
        }
        start.elapsed()
    };
    let ours = (0..5).map(run).min().unwrap_or_default();
    println!(
        "{} files, {tokens} tokens: {:.0} million tokens a second, {:.0} times lib2to3's speed",
        cases.len(),
        tokens as f64 / ours.as_secs_f64() / 1e6,
        theirs.div_duration_f64(ours),
    );
}

#[cfg(not(corpus))]
fn main() -> Result<(), &'static str> {
    Err("set LL1_CORPUS to the folder that holds `grammars`")
}
