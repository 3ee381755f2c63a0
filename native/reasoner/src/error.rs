//! Why a question has no answer.

/// Why a question has no answer. The reasoner stays usable after each of these.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the ontology is inconsistent")]
    Inconsistent,
    #[error("interrupted")]
    Interrupted,
    #[error("the time limit was reached")]
    TimedOut,
    #[error("the memory limit was reached")]
    OutOfMemory,
    /// The question is outside OWL 2 DL, or the ontology is and the session is strict. The text names the cause.
    #[error("{0}")]
    Invalid(String),
    /// No complete answer can be given. The text names the cause.
    #[error("{0}")]
    Unsupported(String),
}

impl From<pincer_owl::data::DataError> for Error {
    /// Admitted data fails only by a limit.
    fn from(error: pincer_owl::data::DataError) -> Self {
        Self::Unsupported(error.to_string())
    }
}

/// An answer, or why there is none.
pub type Result<T> = std::result::Result<T, Error>;
