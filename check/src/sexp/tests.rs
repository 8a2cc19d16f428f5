use super::*;

fn tokens(text: &str) -> Checked<Vec<&str>> {
    let mut lexer = Lexer::new(text);
    let mut texts = Vec::new();
    while lexer.peek()?.kind != Kind::End {
        texts.push(lexer.token()?.text());
    }
    Ok(texts)
}

#[test]
fn text_is_split_into_tokens() {
    let cases: [(&str, &[&str]); 6] = [
        ("(a(b)-1.5;c)\r:d", &["(", "a", "(", "b", ")", "-1.5", ":d"]),
        ("a|b ;\"c||(|", &["a", "b ;\"c", "("]),
        ("\"a\"\"|\"b\"\"", &["a\"\"|", "b", ""]),
        ("\u{feff}aé\u{200b} é\u{a0}b\u{2003}\x0c\x1a", &["aé", "é", "b"]),
        ("a\u{200b}b", &["a\u{200b}b"]),
        ("1\u{a0}00", &["1", "00"]),
    ];
    for (text, expected) in cases {
        assert_eq!(tokens(text).unwrap(), expected);
    }
}

#[test]
fn bad_text_is_refused_with_its_place() {
    let cases = [
        ("a\r\nb\rc\né |d", "line 4, column 3: the text ends"),
        ("\"a\"\"", "line 1, column 1: the text ends"),
        ("a\0", "line 1, column 2: byte 0x00"),
        ("\x7f", "line 1, column 1: byte 0x7f"),
        (" -1\u{202f}000", "line 1, column 2: a number"),
    ];
    for (text, start) in cases {
        let refusal = tokens(text).unwrap_err().to_string();
        assert!(refusal.starts_with(start), "{refusal}");
    }
}

#[test]
fn expressions_are_read_one_at_a_time() {
    let mut lexer = Lexer::new("(f (g x) () |y|) z )");
    let list = lexer.expression().unwrap().unwrap();
    assert_eq!(list.items.iter().map(|item| item.items.len()).collect::<Vec<_>>(), [0, 2, 0, 0]);
    assert_eq!(list.descendants().into_iter().map(Sexp::text).collect::<String>(), "(f(gx(y");
    assert_eq!(lexer.expression().unwrap().unwrap().word(), "z");
    assert!(lexer.expression().is_err());
    assert!(lexer.expression().unwrap().is_none());
}
