use crate::failure::{Failure, Result};

#[derive(Debug, clap::Args)]
pub(crate) struct SetArgs {}

impl SetArgs {
    pub(crate) fn run(self) -> Result {
        Err(Failure::usage("this command is not built yet"))
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct UnsetArgs {}

impl UnsetArgs {
    pub(crate) fn run(self) -> Result {
        Err(Failure::usage("this command is not built yet"))
    }
}
