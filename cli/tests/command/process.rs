//! Streams, colour, exit codes and completions.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::{EXPRESSIONS, LEFT_RECURSIVE, binary, folder, ll1, run};

#[test]
fn colour_is_only_for_a_terminal_or_on_request() {
    for command in ["check", "table"] {
        let plain = ll1(command, LEFT_RECURSIVE, &[]);
        assert!(!(plain.out + &plain.err).contains('\x1b'));
        ll1(command, LEFT_RECURSIVE, &["--color", "always"]).prints("\x1b[");
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut command = binary();
    command.current_dir(folder("pipe", &[("g.txt", EXPRESSIONS)]));
    command.args(["sample", "g.txt", "--seed", "1", "-n", "4000000000"]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    let output = child.wait_with_output().unwrap();
    assert!(first.unwrap().unwrap().contains("id"));
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &[][..])
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_result_that_cannot_be_written_is_an_error() {
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let output = binary()
        .args(["completions", "bash"])
        .stdout(full)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the result"));
}

#[test]
fn what_cannot_be_read_exits_with_two_and_prints_no_result() {
    for path in ["no-such-file.txt", "."] {
        run(binary().args(["check", path]), "")
            .exits(2)
            .says("cannot read");
    }
    for text in ["", "S -> a\nthis line is no rule\nT -> b"] {
        assert_eq!(
            ll1("check", text, &["--json"])
                .exits(2)
                .says("<stdin>:")
                .out,
            ""
        );
    }
    ll1("check", EXPRESSIONS, &["--notation", "lisp"])
        .exits(2)
        .says("`antlr`");
}

#[test]
fn a_guess_is_on_standard_error_until_a_flag_settles_it() {
    let text = "S -> a S | #";
    let guessed = ll1("sets", text, &["--json"]).says("--epsilon").json();
    assert_eq!(guessed["nullable"][0], "S");
    assert_eq!(ll1("sets", text, &["--epsilon", "#"]).err, "");
    ll1("sets", text, &["--epsilon", "none"]).prints("{ a, # }");
}

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        run(binary().args(["completions", shell]), "")
            .exits(0)
            .prints("trace")
            .prints("memo");
    }
}
