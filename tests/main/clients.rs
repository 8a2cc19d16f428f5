//! Real clients and a second parser, unmodified.

use smt2parser::CommandStream;
use smt2parser::concrete::{Command, SyntaxBuilder};

const CYCLAD: &str = env!("CARGO_BIN_EXE_cyclad");

#[test]
fn easy_smt_runs_a_session() -> std::io::Result<()> {
    let mut context = easy_smt::ContextBuilder::new().solver(CYCLAD).solver_args(["-smt2", "-in", "-v:0"]).build()?;
    let x = context.declare_const("x", context.real_sort())?;
    context.assert(context.named("square", context.eq(context.times(x, x), context.numeral(9))))?;
    context.push()?;
    context.assert(context.named("large", context.gt(x, context.numeral(4))))?;
    assert_eq!(context.check()?, easy_smt::Response::Unsat);
    let core = context.get_unsat_core()?;
    assert_eq!(context.display(core).to_string(), "(square large)");
    context.pop()?;
    assert_eq!(context.check_assuming([context.gt(x, context.numeral(0))])?, easy_smt::Response::Sat);
    let value = context.get_value(vec![x])?[0].1;
    assert_eq!(context.display(value).to_string(), "3.0");
    context.exit()
}

#[derive(Clone, Copy)]
struct AsText;

impl rsmt2::parse::IdentParser<String, String, &str> for AsText {
    fn parse_ident(self, text: &str) -> rsmt2::SmtRes<String> {
        Ok(text.into())
    }

    fn parse_type(self, text: &str) -> rsmt2::SmtRes<String> {
        Ok(text.into())
    }
}

impl rsmt2::parse::ModelParser<String, String, String, &str> for AsText {
    fn parse_value(self, text: &str, _: &String, _: &[(String, String)], _: &String) -> rsmt2::SmtRes<String> {
        Ok(text.into())
    }
}

#[test]
fn rsmt2_runs_a_session() -> rsmt2::SmtRes<()> {
    let mut solver = rsmt2::Solver::new(rsmt2::SmtConf::z3(CYCLAD), AsText)?;
    solver.declare_const("|my x|", "Real")?;
    solver.assert("(= (* |my x| |my x| |my x|) 8)")?;
    assert!(solver.check_sat()?);
    let model: Vec<(String, String, String)> = solver.get_model_const()?;
    assert_eq!(model, [("|my x|".into(), "Real".into(), "2.0".into())]);
    solver.reset()?;
    solver.assert("(< 1 0)")?;
    assert!(!solver.check_sat()?);
    solver.kill()
}

fn parsed(script: &str) -> Vec<Command> {
    CommandStream::new(script.as_bytes(), SyntaxBuilder, None).map(Result::unwrap).collect()
}

#[test]
fn a_second_parser_reads_the_same_assertions_and_accepts_the_replies() {
    let assertions = |commands: Vec<Command>| {
        commands.into_iter().filter(|command| matches!(command, Command::Assert { .. })).collect::<Vec<_>>()
    };
    for file in crate::layout::files_in("benchmarks") {
        let script = std::fs::read_to_string(&file).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let part = crate::cyclad(&["split", "-", "-n", "1", "--out", folder.path().to_str().unwrap()], &script).0;
        assert_eq!(
            assertions(parsed(&std::fs::read_to_string(part).unwrap())),
            assertions(parsed(&format!("{script}(assert true)")))
        );
    }
    let model = crate::cyclad(&["benchmarks/circle-diagonal.smt2"], "").0;
    assert_eq!(parsed(&model["sat\n(".len()..model.len() - 1]).len(), 2);
    let formula = crate::cyclad(&["qe", "benchmarks/am-gm.smt2"], "").0;
    assert_eq!(parsed(&format!("(assert {formula})")).len(), 1);
}
