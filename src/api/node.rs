//! The tree behind the API's terms. Subterms are shared, and nothing walks it by recursion.

use crate::formula::term::{Operator, Sort};
use std::sync::Arc;

pub(super) enum Head {
    Variable(Arc<str>, Sort),
    Operator(Operator),
}

pub(super) struct Node {
    pub head: Head,
    pub arguments: Vec<Arc<Node>>,
    pub depth: usize,
}

/// Without recursion, because a term may be nested very deeply.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.arguments);
        while let Some(argument) = pending.pop() {
            if let Some(mut node) = Arc::into_inner(argument) {
                pending.append(&mut node.arguments);
            }
        }
    }
}

pub(super) fn variable(name: &str, sort: Sort) -> Arc<Node> {
    Arc::new(Node { head: Head::Variable(name.into(), sort), arguments: Vec::new(), depth: 1 })
}

pub(super) fn apply(operator: Operator, arguments: impl IntoIterator<Item = Arc<Node>>) -> Arc<Node> {
    let arguments: Vec<Arc<Node>> = arguments.into_iter().collect();
    let depth = 1 + arguments.iter().map(|argument| argument.depth).max().unwrap_or(0);
    Arc::new(Node { head: Head::Operator(operator), arguments, depth })
}
