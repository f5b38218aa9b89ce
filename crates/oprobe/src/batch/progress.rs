//! The progress bar, which appears on a terminal once a run has taken a moment.

use super::Inputs;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

const DELAY: Duration = Duration::from_millis(700);
const COUNTING: &str = "{spinner} {human_pos} files";
const BAR: &str = "{wide_bar} {human_pos}/{human_len} files, {eta} left";

pub(super) struct Progress(Option<ProgressBar>);

impl Progress {
    pub(super) fn start(inputs: &Inputs) -> Self {
        if !io::stderr().is_terminal() || inputs.is_one_file() {
            return Self(None);
        }
        let (bar, inputs) = (ProgressBar::hidden(), inputs.clone());
        let shown = bar.clone();
        // The files are counted beside the run, so that its first answer does not wait for the walk.
        let started = thread::Builder::new().spawn(move || {
            thread::sleep(DELAY);
            set_style(&shown, COUNTING);
            shown.set_draw_target(ProgressDrawTarget::stderr());
            if let Some(Ok(all)) = (!inputs.is_live()).then(|| inputs.stream()) {
                shown.set_length(all.count() as u64);
                set_style(&shown, BAR);
            }
        });
        Self(started.ok().map(|_| bar))
    }

    pub(super) fn advance(&self) {
        self.0.iter().for_each(|bar| bar.inc(1));
    }

    /// Takes the bar off the screen while `print` runs.
    pub(super) fn make_way<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

fn set_style(bar: &ProgressBar, template: &str) {
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
