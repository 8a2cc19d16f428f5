//! `get-proof`, and the audit of each `unsat`.

use super::certificates::{Certificates, Section};
use super::interpreter::{Interpreter, Reply};
use super::printer::symbol_text;
use super::sexp::Sexp;
use crate::proof::certificate_of;
use crate::scheduler::Stop;
use crate::solver::Answer;

impl Interpreter {
    fn section(&self) -> Section {
        let is_unsat = matches!(self.session.answer(), Some(Answer::Unsat));
        match &self.certificates {
            Certificates { section: Some(section), .. } if is_unsat => return Ok(section.clone()),
            Certificates { first_error: Some(error), .. } if is_unsat => {
                return Err(format!("the script has an error at {error}"));
            }
            _ => {}
        }
        let terms = self.session.terms();
        let named =
            self.signature.constants().filter_map(|(name, term)| Some((terms.as_symbol(term)?, symbol_text(name))));
        self.session.certificate_section(self.certificates.queries, named.collect()).map_err(|lack| lack.reason())
    }

    /// For the last answer, or why there is none. It refutes the script that all commands so far make up.
    pub fn certificate(&self) -> Result<String, String> {
        Ok(certificate_of(&self.section()?))
    }

    pub(super) fn get_proof(&self, command: Sexp) -> Reply {
        self.certificate().map(Some).map_err(|reason| command.fault(format!("there is no certificate: {reason}")))
    }

    /// After `unsat`, whether that answer stands.
    pub(super) fn passes_audit(&mut self) -> bool {
        let Some(mut auditor) = self.certificates.auditor.take() else { return true };
        let section = self.section();
        self.certificates.withdrawal = auditor.audit(self.certificates.queries, &section, &self.session).err();
        self.certificates.auditor = Some(auditor);
        self.certificates.section = section.ok();
        if self.certificates.withdrawal.is_some() {
            self.session.note_stop(Stop::Incomplete);
        }
        self.certificates.withdrawal.is_none()
    }
}
