//! The sorts of a script, without their aliases.

use crate::formula::term::{Function, Sort};
use crate::syntax::print::symbol;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Aliases and records can double a sort with each line. These bounds also keep the recursion over sorts shallow.
const MOST_PARTS: usize = 10_000;
const DEEPEST: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    Real,
    Int,
    /// Of a term that is made of numerals, which may stand for an Int or a Real.
    Numeral,
    Declared(Arc<Declared>),
    /// The index, and the element.
    Array(Arc<(Type, Type)>),
    /// With the sorts for its parameters.
    Data(Arc<Datatype>, Arc<[Type]>),
    /// The parameter at this index, in a `define-sort` or a datatype.
    Parameter(usize),
    /// One that may be named but not used: of another theory, recursive, too large, or from `declare-sort-parameter`.
    Foreign,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Declared {
    pub name: Arc<str>,
    pub domain: Function,
}

pub struct Datatype {
    pub name: Arc<str>,
    pub arity: usize,
    pub constructors: Vec<Constructor>,
}

pub struct Constructor {
    pub name: Arc<str>,
    /// Each with the name of its selector.
    pub fields: Vec<(Arc<str>, Type)>,
}

/// Each declaration makes a sort of its own.
impl PartialEq for Datatype {
    fn eq(&self, other: &Datatype) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Datatype {}

impl Hash for Datatype {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl From<Sort> for Type {
    fn from(sort: Sort) -> Type {
        if sort == Sort::Bool { Type::Bool } else { Type::Real }
    }
}

impl Type {
    /// `Foreign` if such arrays cannot be used.
    pub fn array(index: Type, element: Type) -> Type {
        Type::Array(Arc::new((index, element))).or_foreign()
    }

    /// The sort, if it is one that the engines have.
    pub fn plain(&self) -> Option<Sort> {
        match self {
            Type::Bool => Some(Sort::Bool),
            Type::Real | Type::Numeral => Some(Sort::Real),
            _ => None,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Type::Real | Type::Int | Type::Numeral)
    }

    pub fn is_compound(&self) -> bool {
        !self.is_number() && *self != Type::Bool
    }

    /// Whether a term of the other sort may stand where this one is expected.
    pub fn accepts(&self, other: &Type) -> bool {
        self.common(other).as_ref() == Some(self)
    }

    /// An Int beside a Real is read as a Real, as Z3 does.
    pub fn common(&self, other: &Type) -> Option<Type> {
        match (self, other) {
            (Type::Numeral, wider) | (wider, Type::Numeral) if wider.is_number() => Some(wider.clone()),
            (Type::Int, Type::Real) | (Type::Real, Type::Int) => Some(Type::Real),
            _ => (self == other).then(|| self.clone()),
        }
    }

    /// The sorts of the fields of each constructor; none for a sort that is no datatype.
    pub fn variants(&self) -> Vec<Vec<Type>> {
        let Type::Data(datatype, arguments) = self else { return Vec::new() };
        let fields = |own: &Constructor| own.fields.iter().map(|field| field.1.with(arguments)).collect();
        datatype.constructors.iter().map(fields).collect()
    }

    /// With these sorts for its parameters.
    pub fn with(&self, arguments: &[Type]) -> Type {
        match self {
            &Type::Parameter(index) => arguments[index].clone(),
            Type::Array(parts) => Type::Array(Arc::new((parts.0.with(arguments), parts.1.with(arguments)))),
            Type::Data(datatype, own) => {
                Type::Data(datatype.clone(), own.iter().map(|own| own.with(arguments)).collect())
            }
            _ => self.clone(),
        }
    }

    /// How many arrays lie inside each other in it.
    pub fn nesting(&self) -> usize {
        match self {
            Type::Array(parts) => parts.1.nesting() + 1,
            _ => self.variants().iter().flatten().map(Type::nesting).max().unwrap_or(0),
        }
    }

    /// The number of terms in a value. Among several constructors, the first term says which one it is.
    pub fn width(&self) -> usize {
        match self {
            Type::Array(parts) => parts.1.width(),
            Type::Data(datatype, _) => {
                usize::from(datatype.constructors.len() > 1)
                    + self.variants().iter().flatten().map(Type::width).sum::<usize>()
            }
            _ => 1,
        }
    }

    /// The number of constructors, if there are several and none has a field.
    pub fn enumeration(&self) -> Option<usize> {
        let Type::Data(datatype, _) = self else { return None };
        let is_bare = datatype.constructors.iter().all(|constructor| constructor.fields.is_empty());
        Some(datatype.constructors.len()).filter(|&count| is_bare && count > 1)
    }

    /// `Foreign` in place of a sort that cannot be used.
    pub fn or_foreign(self) -> Type {
        if self.is_usable(0, &mut 0) { self } else { Type::Foreign }
    }

    fn is_usable(&self, depth: usize, parts: &mut usize) -> bool {
        *parts += 1;
        let mut are_usable = |types: &[Type]| types.iter().all(|inner| inner.is_usable(depth + 1, parts));
        match self {
            Type::Foreign => false,
            Type::Array(..) | Type::Data(..) if depth > DEEPEST => false,
            Type::Array(own) => {
                let is_scalar = !matches!(own.0, Type::Array(_) | Type::Data(..)) || own.0.enumeration().is_some();
                is_scalar && are_usable(&[own.0.clone(), own.1.clone()]) && *parts <= MOST_PARTS
            }
            // A selector on the wrong constructor is a function of the value, and no function takes an array.
            Type::Data(datatype, arguments) => {
                let is_sound = are_usable(arguments) && self.variants().iter().all(|fields| are_usable(fields));
                is_sound && *parts <= MOST_PARTS && (datatype.constructors.len() == 1 || self.nesting() == 0)
            }
            _ => true,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Bool => write!(out, "Bool"),
            Type::Real | Type::Numeral => write!(out, "Real"),
            Type::Int => write!(out, "Int"),
            Type::Declared(declared) => write!(out, "{}", symbol(&declared.name)),
            Type::Array(parts) => write!(out, "(Array {} {})", parts.0, parts.1),
            Type::Data(datatype, arguments) if arguments.is_empty() => write!(out, "{}", symbol(&datatype.name)),
            Type::Data(datatype, arguments) => {
                write!(out, "({}", symbol(&datatype.name))?;
                arguments.iter().try_for_each(|argument| write!(out, " {argument}"))?;
                write!(out, ")")
            }
            Type::Parameter(_) | Type::Foreign => write!(out, "?"),
        }
    }
}
