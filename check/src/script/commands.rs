//! What each command does to the names and the assertions.

use super::datatypes;
use super::elaborate::{Elaborator, attributes};
use super::numerals::parse_number;
use super::signature::{Declared, Mark, Meaning, Signature};
use super::sorts::{self, Family, Sort, SortDefinition};
use super::terms::{TermId, Terms};
use crate::refusal::Checked;
use crate::sexp::{Sexp, shown};

/// Commands that have no terms, and change nothing that a query asks.
#[rustfmt::skip]
const PASSED_OVER: [&str; 13] = [
    "apply", "echo", "get-assertions", "get-assignment", "get-info", "get-model", "get-objectives", "get-option",
    "get-proof", "get-unsat-assumptions", "get-unsat-core", "labels", "set-info",
];

pub(super) fn is_query(command: &Sexp) -> bool {
    matches!(command.head(), "check-sat" | "check-sat-assuming" | "check-sat-using")
}

/// The scopes that one `push` has opened, and what there was before them.
struct Scopes {
    count: u64,
    names: Mark,
    assertions: usize,
}

#[derive(Default)]
pub(super) struct State {
    pub terms: Terms,
    pub signature: Signature,
    /// Right after a query, its assumptions are at the end.
    pub assertions: Vec<TermId>,
    /// Where each assertion stands in the text.
    pub offsets: Vec<usize>,
    /// How many of the assertions are assumptions.
    assumptions: usize,
    scopes: Vec<Scopes>,
    has_global_declarations: bool,
    pub has_strict_domains: bool,
    /// Whether a declaration has had the sort `Int`.
    has_integers: bool,
    pub queries: u64,
    pub has_exited: bool,
}

impl State {
    /// A command that is refused may be tried again: it leaves no names or assertions behind.
    /// A `pop` that goes too far leaves no scope, and so fails again.
    pub fn execute(&mut self, command: &Sexp) -> Checked {
        self.keep_assertions(self.assertions.len() - self.assumptions);
        let names = self.signature.mark();
        self.dispatch(command).inspect_err(|_| self.signature.truncate(names))
    }

    fn dispatch(&mut self, command: &Sexp) -> Checked {
        match command.head() {
            "assert" => self.assert(&command.exactly::<2>("(assert FORMULA)")?[1]),
            _ if is_query(command) => self.query(command),
            "declare-const" | "declare-fun" => self.declare(command),
            "define-const" | "define-fun" => self.define(command),
            "declare-sort" | "declare-sort-parameter" | "define-sort" => self.declare_sort(command),
            "declare-datatype" | "declare-datatypes" => datatypes::declare(command, &mut self.signature),
            "define-fun-rec" | "define-funs-rec" => Err(command.refusal("recursive definitions are not supported")),
            "push" => self.push(command),
            "pop" => self.pop(command),
            "reset" | "reset-assertions" | "exit" => self.end(command),
            "minimize" | "maximize" => self.objective(command),
            "get-value" | "get-qe" | "simplify" | "eval" | "assert-soft" => self.question(command),
            "set-option" => self.set_option(command),
            "set-logic" => self.set_logic(command),
            name if PASSED_OVER.contains(&name) => Ok(()),
            "" => Err(command.refusal("expected a command in parentheses")),
            name => Err(command.refusal(format!("the command {} is not supported", shown(name)))),
        }
    }

    /// The logic decides only the sort of a numeral.
    fn set_logic(&mut self, command: &Sexp) -> Checked {
        let logic = command.exactly::<2>("(set-logic LOGIC)")?[1].symbol()?;
        self.signature.has_real_numerals = logic.contains("RA") && !logic.contains("IRA") || logic.contains("RDL");
        self.signature.has_real_numerals &= !self.has_integers;
        Ok(())
    }

    /// One in a declaration.
    fn sort(&mut self, sort: &Sexp) -> Checked<Sort> {
        let sort = self.signature.sorts.resolve(sort)?;
        self.has_integers |= sort == Sort::Int;
        self.signature.has_real_numerals &= !self.has_integers;
        Ok(sort)
    }

    fn elaborator<'a>(&mut self) -> Elaborator<'a, '_> {
        Elaborator::new(&mut self.terms, &mut self.signature)
    }

    fn assert(&mut self, formula: &Sexp) -> Checked {
        let term = self.elaborator().term_of_sort(formula, Sort::Bool)?;
        self.assertions.push(term);
        self.offsets.push(formula.offset());
        Ok(())
    }

    fn keep_assertions(&mut self, count: usize) {
        self.assertions.truncate(count);
        self.offsets.truncate(count);
        self.assumptions = 0;
    }

    /// Assumptions may follow `check-sat` too, as in Z3.
    fn query(&mut self, command: &Sexp) -> Checked {
        let assumptions = match command.head() {
            "check-sat-assuming" => {
                command.exactly::<2>("(check-sat-assuming (FORMULA ...))")?[1].list("assumptions")?
            }
            "check-sat-using" => &[],
            _ => command.arguments(),
        };
        for assumption in assumptions {
            self.assert(assumption)?;
            self.assumptions += 1;
        }
        self.queries += 1;
        Ok(())
    }

    fn declare(&mut self, command: &Sexp) -> Checked {
        let (name, parameters, sort) = match (command.head(), command.arguments()) {
            ("declare-const", [name, sort]) => (name, &[][..], sort),
            ("declare-fun", [name, parameters, sort]) => (name, parameters.list("sorts")?, sort),
            _ => {
                return Err(command.refusal("expected (declare-const NAME SORT) or (declare-fun NAME (SORT ...) SORT)"));
            }
        };
        let parameters = parameters.iter().map(|sort| self.sort(sort)).collect::<Checked<_>>()?;
        let sort = self.sort(sort)?;
        self.signature.define(name, Meaning::Declared(Declared { symbol: self.terms.new_constant(sort), parameters }))
    }

    fn define(&mut self, command: &Sexp) -> Checked {
        let (name, parameters, sort, body) = match (command.head(), command.arguments()) {
            ("define-const", [name, sort, body]) => (name, &[][..], sort, body),
            ("define-fun", [name, parameters, sort, body]) => (name, parameters.list("the parameters")?, sort, body),
            ("define-const", _) => return Err(command.refusal("expected (define-const NAME SORT TERM)")),
            _ => return Err(command.refusal("expected (define-fun NAME (PARAMETER ...) SORT TERM)")),
        };
        let sort = self.sort(sort)?;
        let mut elaborator = self.elaborator();
        let parameters = elaborator.parameters(parameters)?;
        let body = elaborator.term_of_sort(body, sort)?;
        self.signature.define(name, Meaning::Function { parameters, body })
    }

    fn declare_sort(&mut self, command: &Sexp) -> Checked {
        let sorts = &mut self.signature.sorts;
        match (command.head(), command.arguments()) {
            ("define-sort", [name, parameters, sort]) => {
                let parameters = sorts::parameters(parameters)?;
                sorts
                    .define(name, SortDefinition { arity: parameters.len(), body: sorts.expand(sort, &parameters, 0)? })
            }
            ("declare-sort", [name, arity]) => sorts.declare(name, Family::Declared, arity.count()?).map(drop),
            ("declare-sort", [name]) => sorts.declare(name, Family::Declared, 0).map(drop),
            ("declare-sort-parameter", [name]) => sorts.define(name, SortDefinition { arity: 0, body: Sort::Foreign }),
            (head, _) => Err(command.refusal(format!("{head} has the wrong number of arguments"))),
        }
    }

    fn push(&mut self, command: &Sexp) -> Checked {
        let count = scope_count(command)?;
        if count > 0 {
            self.scopes.push(Scopes { count, names: self.signature.mark(), assertions: self.assertions.len() });
        }
        Ok(())
    }

    fn pop(&mut self, command: &Sexp) -> Checked {
        let mut remaining = scope_count(command)?;
        while remaining > 0 {
            let mut scopes = self.scopes.pop().ok_or_else(|| command.refusal("this pops more than was pushed"))?;
            self.keep_assertions(scopes.assertions);
            self.end_scope_of_names(scopes.names);
            let closed = remaining.min(scopes.count);
            remaining -= closed;
            scopes.count -= closed;
            if scopes.count > 0 {
                self.scopes.push(scopes);
            }
        }
        Ok(())
    }

    fn end_scope_of_names(&mut self, kept: Mark) {
        if !self.has_global_declarations {
            self.signature.truncate(kept);
        }
    }

    /// `reset-assertions`, `reset` and `exit`.
    fn end(&mut self, command: &Sexp) -> Checked {
        let [head] = command.exactly("no arguments")?;
        self.has_exited = head.word() == "exit";
        if head.word() == "reset" {
            self.has_global_declarations = false;
            self.has_integers = false;
            self.signature.has_real_numerals = false;
        }
        self.scopes.clear();
        self.keep_assertions(0);
        self.end_scope_of_names(Mark::default());
        Ok(())
    }

    /// An objective constrains nothing. Other solvers' attributes, such as `:lower`, would.
    fn objective(&mut self, command: &Sexp) -> Checked {
        let term = command.items.get(1).ok_or_else(|| command.refusal("expected a term to optimise"))?;
        if let Some(attribute) = attributes(&command.items[2..])?.iter().find(|attribute| attribute.key.word() != ":id")
        {
            return Err(attribute.key.refusal("an objective may have no attribute but :id"));
        }
        self.elaborator().term_of_sort(term, Sort::Real).map(drop)
    }

    /// A question, or a soft assertion, which constrains nothing. Its terms matter only if they give names.
    fn question(&mut self, command: &Sexp) -> Checked {
        let Some(asked) = command.items.get(1) else { return Ok(()) };
        let mut gives_names = false;
        let parts = asked.descendants();
        for (key, name) in parts.iter().zip(&parts[1..]) {
            gives_names |= key.word() == ":named";
            // A question that fails gives no name. Only for such a name would the script then read otherwise.
            if key.word() == ":named" && parse_number(name.text())?.is_some() {
                return Err(name.refusal("a name that is given in a question may not look like a number"));
            }
        }
        match command.head() {
            _ if !gives_names => Ok(()),
            "get-value" => asked.items.iter().try_for_each(|term| self.elaborator().term(term).map(drop)),
            _ => self.elaborator().term(asked).map(drop),
        }
    }

    /// Only two options change what a script means.
    fn set_option(&mut self, command: &Sexp) -> Checked {
        if command.items.get(1).map(Sexp::text) == Some(":strict-domains") {
            let is_off = matches!(&command.items[2..], [value] if value.text() == "false");
            self.has_strict_domains = !is_off;
        }
        if !matches!(command.items.get(1).map(Sexp::text), Some(":global-declarations" | ":global-decls")) {
            return Ok(());
        }
        let [_, _, value] = command.exactly("(set-option :global-declarations VALUE)")?;
        let is_global = value.text().parse().map_err(|_| value.refusal("expected true or false"))?;
        if is_global != self.has_global_declarations && !self.scopes.is_empty() {
            return Err(command.refusal(":global-declarations cannot be changed while a scope is open"));
        }
        self.has_global_declarations = is_global;
        Ok(())
    }
}

/// The argument of a `push` or `pop`, which may be left out.
fn scope_count(command: &Sexp) -> Checked<u64> {
    if command.items.len() == 1 { Ok(1) } else { command.exactly::<2>("a number of scopes")?[1].count() }
}
