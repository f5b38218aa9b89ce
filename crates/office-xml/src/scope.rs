//! Choosing prefixes for names that are about to be written.

use crate::escape::check_name;
use crate::{Element, Result};

/// The prefix and namespace of each binding at some place, innermost last.
pub(crate) struct Scope {
    pub(crate) structure: &'static str,
    pub(crate) bindings: Vec<(String, String)>,
}

impl Scope {
    /// The bindings inside `element`, or those outside any root.
    pub(crate) fn inside(structure: &'static str, element: Option<Element<'_>>) -> Self {
        let declared = element.into_iter().flat_map(|element| element.0.namespaces());
        let bindings = [("", ""), ("xml", roxmltree::NS_XML_URI)]
            .into_iter()
            .chain(declared.map(|binding| (binding.name().unwrap_or_default(), binding.uri())))
            .map(|(prefix, namespace)| (prefix.to_owned(), namespace.to_owned()));
        Self { structure, bindings: bindings.collect() }
    }

    fn namespace_of(&self, prefix: &str) -> Option<&str> {
        self.bindings.iter().rfind(|(bound, _)| bound == prefix).map(|(_, found)| found.as_str())
    }

    /// Binds `prefix`, unless it already stands for `namespace`.
    pub(crate) fn bind(&mut self, prefix: &str, namespace: &str) -> Result<()> {
        if !prefix.is_empty() {
            check_name(self.structure, prefix)?;
        }
        if self.namespace_of(prefix) != Some(namespace) {
            self.bindings.push((prefix.to_owned(), namespace.to_owned()));
        }
        Ok(())
    }

    pub(crate) fn element_name(&mut self, namespace: &str, name: &str) -> Result<String> {
        self.qualify(namespace, name, true)
    }

    pub(crate) fn attribute_name(&mut self, namespace: &str, name: &str) -> Result<String> {
        if namespace.is_empty() {
            return check_name(self.structure, name).map(|()| name.to_owned());
        }
        self.qualify(namespace, name, false)
    }

    /// Spells `name` with a prefix in scope, or else binds the one that it comes with.
    fn qualify(&mut self, namespace: &str, name: &str, may_be_default: bool) -> Result<String> {
        let (wanted, name) = name.split_once(':').unwrap_or(("", name));
        check_name(self.structure, name)?;
        let wanted = if namespace.is_empty() { "" } else { wanted };
        let matching = self.bindings.iter().rev().filter(|(_, bound)| bound == namespace);
        let in_scope = std::iter::once(wanted)
            .chain(matching.map(|(prefix, _)| prefix.as_str()))
            .filter(|prefix| may_be_default || !prefix.is_empty())
            .find(|prefix| self.namespace_of(prefix) == Some(namespace));
        let prefix = match in_scope {
            Some(prefix) => prefix.to_owned(),
            None if wanted.is_empty() && may_be_default => String::new(),
            None => std::iter::once(wanted.to_owned())
                .chain((1..).map(|number| format!("ns{number}")))
                .find(|prefix| self.namespace_of(prefix).is_none())
                .unwrap_or_default(),
        };
        self.bind(&prefix, namespace)?;
        Ok(if prefix.is_empty() { name.to_owned() } else { format!("{prefix}:{name}") })
    }

    /// The attributes that declare all bindings but the first `inherited`.
    pub(crate) fn declarations(&self, inherited: usize) -> impl Iterator<Item = (String, &str)> {
        self.bindings.iter().skip(inherited).map(|(prefix, namespace)| {
            let colon = if prefix.is_empty() { "" } else { ":" };
            (format!("xmlns{colon}{prefix}"), namespace.as_str())
        })
    }
}
