//! The `oprobe` program: arguments, walking, threads and the shape of its reports.
//! What the bytes mean is for `office-files` and the format crates.

mod batch;
mod cli;
mod commands;
mod failure;
mod families;
mod output;
mod text_file;
mod write;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    match cli::Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
