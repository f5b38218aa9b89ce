//! Prints a view's columns, order and filter from its raw property values.
//!
//! Usage: `print_view DESCRIPTOR [STRINGS]`
#![allow(clippy::print_stdout)]

use oxocfg_views::{ViewDefinition, ViewDescriptor, ViewStrings};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut files = std::env::args_os().skip(1).map(std::fs::read);
    let descriptor = files.next().ok_or("usage: print_view DESCRIPTOR [STRINGS]")??;
    let strings = files.next().transpose()?;
    let view = ViewDefinition::new(
        ViewDescriptor::from_bytes(&descriptor)?,
        strings.as_deref().map(ViewStrings::from_bytes).transpose()?,
    );

    let headers = view.headers();
    for (index, column) in view.descriptor.columns.iter().enumerate() {
        let header = headers.get(index).map_or("", String::as_str);
        println!("{index:2} {header:?} shows {}", column.property().escape_debug());
    }
    let groups = view.descriptor.groups().into_iter().map(|order| ("grouped", order));
    for (verb, order) in groups.chain(view.descriptor.sort().map(|order| ("sorted", order))) {
        let direction = if order.descending { "descending" } else { "ascending" };
        println!("{verb} by column {}, {direction}", order.column);
    }
    if let Some(filter) = view.filter() {
        println!("filter: {}", filter.replace(char::is_control, " "));
    }
    view.descriptor.problems().iter().for_each(|problem| println!("unreadable: {problem}"));
    view.check().iter().for_each(|finding| println!("{finding}"));
    Ok(())
}
