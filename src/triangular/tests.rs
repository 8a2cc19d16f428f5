mod chains;
mod decompositions;
