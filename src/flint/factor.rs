//! One entry of a factorization, for any kind of polynomial.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Factor<P> {
    pub poly: P,
    pub multiplicity: u32,
}

impl<P> Factor<P> {
    /// A factor that is not repeated.
    pub fn simple(poly: P) -> Self {
        Self { poly, multiplicity: 1 }
    }

    /// The same factor in another form.
    pub fn map<Q>(&self, convert: impl FnOnce(&P) -> Q) -> Factor<Q> {
        Factor { poly: convert(&self.poly), multiplicity: self.multiplicity }
    }
}
