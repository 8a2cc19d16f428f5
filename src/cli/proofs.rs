//! `--proof` and `--certify`.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cyclad_check::Checker;

use crate::proof::{CLOSING, OPENING, certificate_of};
use crate::scheduler::{checkpoint, spend};
use crate::smtlib::{Auditor, Interpreter, Section, Source};
use crate::solver::Session;

#[derive(clap::Args)]
pub(super) struct Flags {
    /// Write a certificate of each unsat to OUT, for cyclad-check
    #[arg(long, value_name = "OUT")]
    proof: Option<PathBuf>,
    /// Answer unsat only after the checker has accepted its certificate
    #[arg(long)]
    certify: bool,
}

/// The file of `--proof`.
struct ProofFile {
    file: File,
    path: PathBuf,
    /// A regular file is closed after each section, so it is whole whenever an answer is given.
    is_regular: bool,
    has_section: bool,
}

impl ProofFile {
    fn create(path: &Path, script: Option<&Path>) -> Result<Self, String> {
        let is_the_script = script.is_some_and(|script| is_same_file(path, script));
        if is_the_script || (path.exists() && path.extension().is_some_and(|extension| extension == "smt2")) {
            return Err(format!("--proof would overwrite the script {}; write --proof OUT FILE", path.display()));
        }
        if is_standard_output(path) {
            return Err("--proof would mix the certificate with the replies; use (get-proof) for that".into());
        }
        let file = File::create(path).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
        Ok(Self { file, path: path.into(), is_regular, has_section: false })
    }

    fn append(&mut self, section: &str) -> io::Result<()> {
        if !std::mem::replace(&mut self.has_section, true) {
            self.file.write_all(OPENING.as_bytes())?;
        } else if self.is_regular {
            self.file.seek(SeekFrom::Current(-(CLOSING.len() as i64 + 1)))?;
        }
        self.file.write_all(section.as_bytes())?;
        if self.is_regular { writeln!(self.file, "{CLOSING}") } else { Ok(()) }
    }
}

impl Drop for ProofFile {
    fn drop(&mut self) {
        if self.has_section && !self.is_regular {
            _ = writeln!(self.file, "{CLOSING}");
        }
    }
}

/// A terminal and `/dev/null` can take both.
fn is_standard_output(path: &Path) -> bool {
    let (Ok(file), Ok(output)) = (path.metadata(), Path::new("/dev/stdout").metadata()) else { return false };
    file.dev() == output.dev() && file.ino() == output.ino() && !file.file_type().is_char_device()
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// The text that has been read of the script.
#[derive(Clone, Default)]
struct Transcript(Arc<Mutex<Vec<u8>>>);

impl Transcript {
    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Transcribed {
    source: Source<'static>,
    transcript: Transcript,
}

impl Read for Transcribed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.transcript.bytes().extend_from_slice(&buffer[..length]);
        Ok(length)
    }
}

/// A checker, and how much of the transcript it has been given.
struct Reading {
    checker: Checker,
    length: usize,
}

/// The checker of `--certify`. It reads the script's own text, and not what the solver made of it.
struct Certifier {
    transcript: Transcript,
    /// It goes with each job, and is lost if a limit ends that.
    reading: Mutex<Option<Reading>>,
}

impl Certifier {
    fn check(&mut self, section: &str, session: &Session) -> Result<(), String> {
        let kept = self.reading.get_mut().unwrap_or_else(PoisonError::into_inner);
        let start = || Reading { checker: Checker::new().interrupt_when(|| spend(POLL_WORK).is_err()), length: 0 };
        let mut reading = kept.take().unwrap_or_else(start);
        let text = self.transcript.bytes()[reading.length..].to_vec();
        let certificate = certificate_of(section);
        let outcome = session.run(move |_, _| {
            reading.checker.feed(&text);
            reading.length += text.len();
            let verdict = reading.checker.check(certificate.as_bytes());
            checkpoint()?;
            Ok((reading, verdict))
        });
        let (reading, verdict) = outcome.map_err(|stop| format!("the check was not finished: {}", stop.reason()))?;
        *kept = Some(reading);
        verdict.map(drop).map_err(|refusal| format!("the checker refused the certificate: {refusal}"))
    }
}

/// About the work that the checker does between two polls.
const POLL_WORK: usize = 1_000_000;

struct Audit {
    file: Option<ProofFile>,
    certifier: Option<Certifier>,
    has_gap: Arc<AtomicBool>,
}

impl Audit {
    fn report_gap(&self, message: &str) {
        self.has_gap.store(true, Ordering::Relaxed);
        _ = writeln!(io::stderr(), "error: {message}");
    }
}

impl Auditor for Audit {
    fn audit(&mut self, query: u64, section: &Section, session: &Session) -> Result<(), String> {
        if let (Some(file), Ok(section)) = (&mut self.file, section)
            && let Err(error) = file.append(section)
        {
            let message = format!("cannot write {}: {error}", file.path.display());
            self.report_gap(&message);
        }
        let verdict = match (&mut self.certifier, section) {
            (Some(certifier), Ok(section)) => certifier.check(section, session),
            (Some(_), Err(reason)) => Err(format!("there is no certificate: {reason}")),
            (None, Ok(_)) => Ok(()),
            (None, Err(reason)) => {
                self.report_gap(&format!("query {query} has no certificate: {reason}"));
                Ok(())
            }
        };
        verdict.inspect_err(|reason| _ = writeln!(io::stderr(), "note: query {query} is answered unknown, as {reason}"))
    }
}

/// What the flags have set up, as far as the command needs it.
#[derive(Default)]
pub(super) struct Proofs {
    transcript: Option<Transcript>,
    has_gap: Arc<AtomicBool>,
}

impl Flags {
    pub fn is_any_given(&self) -> bool {
        self.proof.is_some() || self.certify
    }

    pub fn apply(&self, script: Option<&Path>, interpreter: &mut Interpreter) -> Result<Proofs, String> {
        let proofs = Proofs { transcript: self.certify.then(Transcript::default), ..Proofs::default() };
        if self.is_any_given() {
            let file = self.proof.as_deref().map(|path| ProofFile::create(path, script)).transpose()?;
            let certifier =
                proofs.transcript.clone().map(|transcript| Certifier { transcript, reading: Mutex::default() });
            interpreter.certificates.auditor =
                Some(Box::new(Audit { file, certifier, has_gap: proofs.has_gap.clone() }));
            interpreter.session.keeps_proofs = true;
        }
        Ok(proofs)
    }
}

impl Proofs {
    /// The same script, of which the checker gets a copy if it needs one.
    pub fn watch(&self, source: Source<'static>) -> Source<'static> {
        match self.transcript.clone() {
            Some(transcript) => Box::new(BufReader::new(Transcribed { source, transcript })),
            None => source,
        }
    }

    /// Ends the file. It is a failure if that lacks an `unsat`.
    pub fn finish(self, interpreter: &mut Interpreter) {
        interpreter.certificates.auditor = None;
        interpreter.has_failed |= self.has_gap.load(Ordering::Relaxed);
    }
}
