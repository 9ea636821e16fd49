//! A grammar means the same in any encoding, and a guess is never silent.

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
};

use crate::{EXPRESSIONS, ll1};

const CHINESE: &str = "<语句> → 如果 <条件> 那么 <语句> | 赋值\n<条件> → 变量 | ε\n";

fn sets(bytes: impl AsRef<[u8]>, arguments: &[&str]) -> crate::Run {
    ll1("sets", bytes, arguments).exits(0)
}

#[test]
fn unicode_is_read_with_or_without_a_mark() {
    for text in [EXPRESSIONS, CHINESE] {
        let expected = sets(text, &[]).out;
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(sets(&marked, &[]).out, expected);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let utf16 = |text: &str| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
            let run = sets(utf16(&marked), &[]);
            assert_eq!((&*run.out, &*run.err), (&*expected, ""));
            assert_eq!(sets(utf16(text), &[]).says("read as UTF-16").out, expected);
        }
    }
}

#[test]
fn a_legacy_code_page_is_detected_and_named() {
    let arrows = EXPRESSIONS.replace("->", "→");
    let cases: [(&'static Encoding, &str); 9] = [
        (GBK, CHINESE),
        (GBK, EXPRESSIONS),
        (GBK, "S -> a S | ε"),
        (BIG5, &arrows),
        (SHIFT_JIS, &arrows),
        (EUC_KR, &arrows),
        (WINDOWS_1253, EXPRESSIONS),
        (
            WINDOWS_1251,
            "<оператор> ::= если <условие> то <оператор> | стоп\n<условие> ::= истина",
        ),
        (
            WINDOWS_1252,
            "<déclaration> ::= début <déclaration> | arrêt",
        ),
    ];
    for (encoding, text) in cases {
        let (bytes, expected) = (encoding.encode(text).0, sets(text, &[]).out);
        assert_eq!(
            sets(&bytes, &[]).says("--encoding").out,
            expected,
            "{encoding:?}"
        );
        let named = sets(&bytes, &["--encoding", encoding.name()]);
        assert_eq!((named.out, named.err), (expected, String::new()));
    }
}

#[test]
fn bytes_that_are_not_the_encoding_are_refused_with_their_line() {
    let damaged = [CHINESE.as_bytes(), b"<x> -> \xff"].concat();
    ll1("check", damaged, &[])
        .exits(2)
        .says("line 3 is not valid UTF-8");
    let gbk = GBK.encode(CHINESE).0;
    ll1("check", &gbk, &["--encoding", "utf8"])
        .exits(2)
        .says("line 1");
    ll1("check", &gbk, &["--encoding", "cp936"]).exits(0);
    ll1("check", &gbk, &["--encoding", "morse"])
        .exits(2)
        .says("no such encoding");
}

#[test]
fn a_document_is_refused_as_what_it_is() {
    ll1("check", b"PK\x03\x04\x14\0\x06\0", &[])
        .exits(2)
        .says("office document");
    ll1("check", b"\xff\xfe\0\0S\0\0\0", &[])
        .exits(2)
        .says("UTF-32");
    ll1("check", b"\x7fELF\x02\x01\x01\0\0\0\0\0\xf0", &[])
        .exits(2)
        .says("binary");
}

#[test]
fn an_excerpt_has_the_right_line_under_any_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let text = ["S -> A", "A -> B", "B -> b | b c"].join(end);
        ll1("check", text, &[])
            .exits(1)
            .prints("<stdin>:3:")
            .prints("3 | B -> b | b c");
    }
}
