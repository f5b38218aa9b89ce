use crate::failure::{Failure, Result};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> Result {
        Err(Failure::usage("this command is not built yet"))
    }
}
