//! S-expressions in an arena, so that no depth of nesting needs recursion.

use super::{Error, Result};
use rustc_hash::FxHashSet;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct NodeId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind<'a> {
    /// Without its bars, if it was quoted.
    Symbol(&'a str),
    Keyword(&'a str),
    Number(&'a str),
    /// Without its outer quotes.
    String(&'a str),
    /// Where its items start among the children, and how many they are.
    List(u32, u32),
}

pub struct Tree<'a> {
    text: &'a str,
    nodes: Vec<(Kind<'a>, Range<usize>)>,
    children: Vec<NodeId>,
}

#[derive(Clone, Copy)]
pub struct Sexpr<'a> {
    tree: &'a Tree<'a>,
    id: NodeId,
}

impl<'a> Tree<'a> {
    pub(super) fn new(text: &'a str) -> Tree<'a> {
        Tree { text, nodes: Vec::new(), children: Vec::new() }
    }

    pub(super) fn leaf(&mut self, kind: Kind<'a>, span: Range<usize>) -> NodeId {
        self.nodes.push((kind, span));
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub(super) fn list(&mut self, items: &[NodeId], span: Range<usize>) -> NodeId {
        let kind = Kind::List(self.children.len() as u32, items.len() as u32);
        self.children.extend_from_slice(items);
        self.leaf(kind, span)
    }

    pub(super) fn call(&mut self, head: &'a str, arguments: &[NodeId], span: Range<usize>) -> NodeId {
        let head = self.leaf(Kind::Symbol(head), span.clone());
        self.list(&[&[head], arguments].concat(), span)
    }

    pub(super) fn at(&'a self, id: NodeId) -> Sexpr<'a> {
        Sexpr { tree: self, id }
    }

    pub fn root(&'a self) -> Sexpr<'a> {
        self.at(NodeId(self.nodes.len() as u32 - 1))
    }
}

impl<'a> Sexpr<'a> {
    pub fn kind(self) -> Kind<'a> {
        self.tree.nodes[self.id.0 as usize].0
    }

    /// As it was written.
    pub fn text(self) -> &'a str {
        &self.tree.text[self.tree.nodes[self.id.0 as usize].1.clone()]
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(self.tree.nodes[self.id.0 as usize].1.start, message)
    }

    pub fn unsupported(self, message: impl Into<String>) -> Error {
        Error { is_unsupported: true, ..self.error(message) }
    }

    pub fn as_symbol(self) -> Option<&'a str> {
        if let Kind::Symbol(name) = self.kind() { Some(name) } else { None }
    }

    /// A symbol without bars. Only such a one can be a reserved word or a number.
    pub fn as_word(self) -> Option<&'a str> {
        self.as_symbol().filter(|_| !self.text().starts_with('|'))
    }

    /// Whether it is an identifier such as `(_ BitVec 8)`.
    pub fn is_indexed(self) -> bool {
        let Kind::List(start, 1..) = self.kind() else { return false };
        self.tree.at(self.tree.children[start as usize]).as_word() == Some("_")
    }

    pub fn symbol(self) -> Result<&'a str> {
        self.as_symbol().ok_or_else(|| self.error("expected a symbol"))
    }

    pub fn keyword(self) -> Result<&'a str> {
        if let Kind::Keyword(name) = self.kind() { Ok(name) } else { Err(self.error("expected a keyword")) }
    }

    pub fn string(self) -> Result<String> {
        if let Kind::String(text) = self.kind() {
            Ok(text.replace("\"\"", "\""))
        } else {
            Err(self.error("expected a string"))
        }
    }

    pub fn count(self) -> Result<u64> {
        let parsed = if let Kind::Number(digits) = self.kind() { digits.parse().ok() } else { None };
        parsed.ok_or_else(|| self.error("expected a whole number below 2^64"))
    }

    pub fn flag(self) -> Result<bool> {
        self.as_symbol().and_then(|word| word.parse().ok()).ok_or_else(|| self.error("expected true or false"))
    }

    pub fn items(self) -> Result<Vec<Sexpr<'a>>> {
        let Kind::List(start, length) = self.kind() else { return Err(self.error("expected a list")) };
        Ok(self.tree.children[start as usize..][..length as usize].iter().map(|&id| self.tree.at(id)).collect())
    }

    /// The items of a list of the form `(name value)`.
    pub fn binding(self) -> Result<(&'a str, Sexpr<'a>)> {
        match self.items()?[..] {
            [name, value] => Ok((name.symbol()?, value)),
            _ => Err(self.error("expected a name and one more item in parentheses")),
        }
    }
}

/// An error at the first name that a binder repeats. `places` says where each is written.
pub fn expect_distinct(names: &[&str], places: &[Sexpr]) -> Result<()> {
    let mut seen = FxHashSet::default();
    match names.iter().position(|&name| !seen.insert(name)) {
        Some(index) => Err(places[index].error(format!("'{}' is bound twice in one list", names[index]))),
        None => Ok(()),
    }
}

/// The values of `:named` among the attributes of a term, each of which is a keyword and perhaps one value.
pub fn labels<'a>(attributes: &[Sexpr<'a>]) -> Result<Vec<Sexpr<'a>>> {
    let (mut rest, mut labels) = (attributes.iter().copied().peekable(), Vec::new());
    while let Some(keyword) = rest.next() {
        let value = rest.next_if(|next| !matches!(next.kind(), Kind::Keyword(_)));
        if keyword.keyword()? == ":named" {
            labels.push(value.ok_or_else(|| keyword.error("':named' takes a symbol"))?);
        }
    }
    Ok(labels)
}
