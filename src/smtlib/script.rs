//! A script as the subcommands see it: what it declares and asserts, without its queries.

use super::fault::Parsed;
use super::interpreter::Interpreter;
use super::queries::question;
use super::reader::Reader;
use super::sexp::{Command, Sexp};
use super::source::Source;
use crate::formula::{Sort, TermId};

/// Its terms stay valid, whatever the interpreter loads afterwards.
pub(crate) struct Script {
    /// Those in scope at the question, or else at the end.
    pub constants: Vec<(String, TermId)>,
    pub assertions: Vec<TermId>,
    /// The argument of its last `get-qe` or `simplify`, unless its text was asked for.
    pub question: Option<TermId>,
    /// The commands that build its assertions, as text.
    pub text: String,
    /// Whether the only thing it can ask is whether those assertions are satisfiable.
    pub is_one_query: bool,
}

impl Interpreter {
    /// Carries out what builds the assertions, and no query. Stops at the first error.
    pub fn load(&mut self, source: Source, keeps_text: bool) -> Parsed<Script> {
        // Scripts share nothing but the flags of the command line.
        self.settings.has_global_declarations = false;
        self.start = Some(self.configuration());
        self.kept_terms = self.session.terms().len();
        self.reset();

        let mut script = Script {
            constants: Vec::new(),
            assertions: Vec::new(),
            question: None,
            text: String::new(),
            is_one_query: true,
        };
        let mut reader = Reader::new(source);
        let mut command = Command::default();
        let mut has_asked = false;
        while reader.read(&mut command)? {
            let sexp = command.root();
            match sexp.head() {
                "exit" if sexp.len() == 1 => break,
                "get-qe" | "simplify" => self.load_question(sexp, keeps_text, &mut script)?,
                "check-sat" if sexp.len() == 1 => has_asked = true,
                "check-sat-using" => has_asked = true,
                "check-sat" | "check-sat-assuming" => script.is_one_query = false,
                "assert-soft" | "minimize" | "maximize" => script.is_one_query = false,
                "set-option" if !sets_global_declarations(sexp) => {}
                "apply" | "echo" | "eval" | "labels" | "set-info" => {}
                head if head.starts_with("get-") => {}
                head => {
                    script.is_one_query &= !has_asked || head == "set-option";
                    self.execute(sexp)?;
                    if keeps_text {
                        script.text += &format!("{sexp}\n");
                    }
                }
            }
        }
        if script.question.is_none() {
            script.constants = self.constants();
        }
        script.assertions = self.session.assertions().iter().map(|assertion| assertion.term).collect();
        Ok(script)
    }

    fn load_question(&mut self, command: Sexp, keeps_text: bool, script: &mut Script) -> Parsed {
        let names_before = self.signature.len();
        let formula = self.term(question(command)?, Some(Sort::Bool))?;
        // The text would lack the names that the question gives.
        script.is_one_query &= self.signature.len() == names_before;
        if !keeps_text {
            script.question = Some(formula);
            script.constants = self.constants();
            self.kept_terms = self.session.terms().len();
        }
        Ok(())
    }

    fn constants(&self) -> Vec<(String, TermId)> {
        self.signature.constants().map(|(name, term)| (name.to_owned(), term)).collect()
    }
}

/// This is the one option that changes what a script's names mean.
fn sets_global_declarations(command: Sexp) -> bool {
    let name = command.items().nth(1).and_then(|key| key.key().ok());
    matches!(name, Some("global-declarations" | "global-decls"))
}
