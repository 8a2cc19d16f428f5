//! A checker for the certificates and models of Cyclad. It shares no code with the solver.
