//! Prints the menus of an `attachedToolbars.bin` from Word or Excel, with each button's macro.
//!
//!     unzip -j Template.dotm word/attachedToolbars.bin
//!     cargo run -p oshared-toolbars --example list_macros attachedToolbars.bin

use oshared_toolbars::{Menu, Submenu, excel, word};
use std::error::Error;
use std::io::{self, Write};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: list_macros FILE")?;
    let bytes = std::fs::read(path)?;
    let problems = if let Ok(toolbars) = word::Toolbars::from_bytes(&bytes) {
        print_roots(&toolbars.menus())?;
        toolbars.problems()
    } else {
        let toolbars = excel::Toolbars::from_bytes(&bytes)?;
        print_roots(&toolbars.menus())?;
        toolbars.problems()
    };
    Ok(problems.iter().try_for_each(|problem| writeln!(io::stderr(), "damaged: {problem}"))?)
}

fn print_roots(roots: &[Menu<'_>]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    roots.iter().try_for_each(|root| {
        writeln!(out, "{}", root.owner)?;
        print_items(&mut out, root, 2)
    })
}

/// Text from the file is printed quoted, which keeps control characters off the terminal.
fn print_items(out: &mut impl Write, menu: &Menu<'_>, indent: usize) -> io::Result<()> {
    for item in &menu.items {
        match item.control.caption() {
            Some(caption) => write!(out, "{:indent$}{caption:?}", "")?,
            None => write!(out, "{:indent$}control {}", "", item.control.header.id)?,
        }
        match item.control.on_action() {
            Some(name) => writeln!(out, " runs {name:?}")?,
            None => writeln!(out)?,
        }
        if let Some(Submenu::Menu(child)) = &item.submenu {
            print_items(out, child, indent + 2)?;
        }
    }
    Ok(())
}
