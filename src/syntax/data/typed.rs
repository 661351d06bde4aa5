//! A value of any sort as a list of terms, its leaves.
//!
//! A record is its fields in a row. Among several constructors, a number says which one it is, and the fields of the
//! others are zero or false, so two values are equal just if their leaves are. An array is its element at an index
//! variable: reading substitutes for that, and writing makes an `ite`.

use super::Type;
use crate::algebra::Rat;
use crate::formula::Quantifier;
use crate::formula::term::{Function, Operator, Sort, Term, Terms};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

#[derive(Clone)]
pub struct Typed {
    pub sort: Type,
    pub leaves: SmallVec<[Term; 2]>,
}

/// What is known of the terms that a new value is made from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// They may have any values, and are mapped onto the sort.
    Arbitrary,
    /// They will be given the leaves of a value.
    Leaves,
    /// The same, but the integers among them are marked, since they may stay unknown.
    MarkedLeaves,
}

/// Makes a term of a sort that depends on some index variables.
type Supply<'a> = &'a mut dyn FnMut(&mut Terms, Sort, &[Term]) -> Term;

impl Typed {
    pub fn scalar(sort: Type, term: Term) -> Typed {
        Typed { sort, leaves: smallvec![term] }
    }

    pub fn plain(terms: &Terms, term: Term) -> Typed {
        Typed::scalar(terms[term].sort.into(), term)
    }

    /// A value whose leaves are new functions of `arguments`.
    pub fn of_functions(terms: &mut Terms, sort: &Type, arguments: &[Term], source: Source) -> Typed {
        Typed::new(terms, sort, source, &mut |terms, sort, indices| {
            let function = terms.function();
            terms.call(function, &[arguments, indices].concat(), sort)
        })
    }

    /// A value of new bound variables, which are added to `variables`. For an array's elements it takes new functions.
    pub fn of_variables(terms: &mut Terms, sort: &Type, source: Source, variables: &mut Vec<Term>) -> Typed {
        Typed::new(terms, sort, source, &mut |terms, sort, indices| {
            let function = (!indices.is_empty()).then(|| terms.function());
            let leaf = match function {
                Some(function) => terms.call(function, indices, sort),
                None => terms.variable(Operator::Bound, sort),
            };
            variables.push(leaf);
            leaf
        })
    }

    fn new(terms: &mut Terms, sort: &Type, source: Source, supply: Supply) -> Typed {
        Typed { sort: sort.clone(), leaves: leaves(terms, sort, source, &[], supply).into() }
    }

    /// The same value, for one without arrays whose leaves may stay unknown.
    pub fn with_integers_marked(&self, terms: &mut Terms) -> Typed {
        let mut leaves = self.leaves.iter().copied();
        Typed::new(terms, &self.sort, Source::MarkedLeaves, &mut |_, _, _| leaves.next().expect("it has as many"))
    }

    /// The only leaf of a number, a formula or an index.
    pub fn term(&self) -> Term {
        debug_assert_eq!(self.leaves.len(), 1);
        self.leaves[0]
    }

    pub fn with_leaves(&self, leaves: &[Term]) -> Typed {
        Typed { sort: self.sort.clone(), leaves: leaves.into() }
    }

    /// `condition` chooses this value, and otherwise the other; they have the common sort `sort`.
    pub fn or_else(&self, terms: &mut Terms, condition: Term, other: &Typed, sort: Type) -> Typed {
        let pairs = self.leaves.iter().zip(&other.leaves);
        Typed {
            sort,
            leaves: pairs.map(|(&own, &other)| terms.folded(Operator::Ite, &[condition, own, other])).collect(),
        }
    }

    /// Arrays are equal if they are at every index.
    pub fn equals(&self, terms: &mut Terms, other: &Typed) -> Term {
        match &self.sort {
            Type::Array(parts) => {
                let mut arguments = Vec::new();
                let index = Typed::of_variables(terms, &parts.0, Source::Arbitrary, &mut arguments);
                let elements = [self, other].map(|array| array.select(terms, index.term()));
                arguments.push(elements[0].equals(terms, &elements[1]));
                terms.folded(Operator::Quantify(Quantifier::Forall), &arguments)
            }
            sort if sort.nesting() > 0 => {
                let fields = self.fields(0).into_iter().zip(other.fields(0));
                let equations: Vec<Term> = fields.map(|(own, other)| own.equals(terms, &other)).collect();
                terms.folded(Operator::And, &equations)
            }
            _ => terms.all_equal(&self.leaves, &other.leaves),
        }
    }

    /// The array with `element` at each value of the bound variable `index`; `None` if its sort cannot be used.
    pub fn tabulated(terms: &mut Terms, index: &Typed, element: &Typed) -> Option<Typed> {
        let of_elements = if element.sort == Type::Numeral { Type::Int } else { element.sort.clone() };
        let sort = Some(Type::array(index.sort.clone(), of_elements)).filter(|sort| *sort != Type::Foreign)?;
        let variable = index_variable(terms, &sort);
        Some(Typed { sort, leaves: terms.substituted(&element.leaves, &index.leaves, &[variable]).into() })
    }

    /// Whether each bound variable in it has a quantifier in it, or is the index of one of its arrays.
    pub fn is_closed(&self, terms: &mut Terms) -> bool {
        match &self.sort {
            Type::Array(parts) => {
                let anywhere = blank(terms, parts.0.plain().unwrap_or(Sort::Real));
                self.select(terms, anywhere).is_closed(terms)
            }
            sort if sort.nesting() > 0 => self.fields(0).iter().all(|field| field.is_closed(terms)),
            _ => self.leaves.iter().all(|&leaf| terms.is_closed(leaf)),
        }
    }

    pub fn select(&self, terms: &mut Terms, index: Term) -> Typed {
        let Type::Array(parts) = &self.sort else { unreachable!("only arrays are read") };
        let variable = index_variable(terms, &self.sort);
        Typed { sort: parts.1.clone(), leaves: terms.substituted(&self.leaves, &[variable], &[index]).into() }
    }

    pub fn store(&self, terms: &mut Terms, index: Term, element: &Typed) -> Typed {
        let variable = index_variable(terms, &self.sort);
        let is_there = terms.all_equal(&[variable], &[index]);
        element.or_else(terms, is_there, self, self.sort.clone())
    }

    /// The constructor at this index of the datatype `sort`, applied to values that fit it.
    pub fn construct(terms: &mut Terms, sort: Type, index: usize, fields: &[Typed]) -> Typed {
        let (variants, mut leaves) = (sort.variants(), SmallVec::new());
        if variants.len() > 1 {
            leaves.push(terms.number((index as i64).into()));
        }
        for (own, sorts) in variants.iter().enumerate() {
            if own == index {
                leaves.extend(fields.iter().flat_map(|field| field.leaves.iter().copied()));
            } else {
                for sort in sorts {
                    leaves.extend(
                        Typed::new(terms, sort, Source::Leaves, &mut |terms, sort, _| blank(terms, sort)).leaves,
                    );
                }
            }
        }
        Typed { sort, leaves }
    }

    /// That the value was made by the constructor at this index.
    pub fn is_made_by(&self, terms: &mut Terms, index: usize) -> Term {
        if self.sort.variants().len() == 1 {
            return terms.truth(true);
        }
        let number = terms.number((index as i64).into());
        terms.all_equal(&self.leaves[..1], &[number])
    }

    /// Blank, and perhaps no values of their sorts, unless that constructor made the value.
    pub fn fields(&self, constructor: usize) -> Vec<Typed> {
        let field = |(sort, range): (Type, Range<usize>)| Typed { sort, leaves: self.leaves[range].into() };
        layout(&self.sort, constructor).into_iter().map(field).collect()
    }
}

/// The sort of each field of a constructor, and where its leaves are.
pub(super) fn layout(sort: &Type, constructor: usize) -> Vec<(Type, Range<usize>)> {
    let variants = sort.variants();
    let mut end =
        usize::from(variants.len() > 1) + variants[..constructor].iter().flatten().map(Type::width).sum::<usize>();
    let place = |field: &Type| {
        end += field.width();
        (field.clone(), end - field.width()..end)
    };
    variants[constructor].iter().map(place).collect()
}

/// Arrays inside each other differ in their nesting, so they have different variables.
pub(super) fn index_variable(terms: &mut Terms, array: &Type) -> Term {
    let Type::Array(parts) = array else { unreachable!("only arrays have indices") };
    terms.index_variable(array.nesting(), parts.0.plain().unwrap_or(Sort::Real))
}

fn blank(terms: &mut Terms, sort: Sort) -> Term {
    if sort == Sort::Bool { terms.truth(false) } else { terms.number(Rat::ZERO) }
}

fn leaves(terms: &mut Terms, sort: &Type, source: Source, indices: &[Term], supply: Supply) -> Vec<Term> {
    let onto = match sort {
        Type::Array(parts) => {
            let indices = [indices, &[index_variable(terms, sort)]].concat();
            return leaves(terms, &parts.1, source, &indices, supply);
        }
        Type::Data(..) => return leaves_of_data(terms, sort, source, indices, supply),
        Type::Int if source != Source::Leaves => Some(Function::INTEGER),
        Type::Declared(declared) if source == Source::Arbitrary => Some(declared.domain),
        _ => None,
    };
    let leaf = supply(terms, sort.plain().unwrap_or(Sort::Real), indices);
    vec![onto.map_or(leaf, |function| terms.call(function, &[leaf], Sort::Real))]
}

fn leaves_of_data(terms: &mut Terms, sort: &Type, source: Source, indices: &[Term], supply: Supply) -> Vec<Term> {
    let (variants, mut all) = (sort.variants(), Vec::new());
    let is_chosen_here = variants.len() > 1 && source == Source::Arbitrary;
    if is_chosen_here {
        let bits = (0..variants.len().next_power_of_two().ilog2()).map(|_| supply(terms, Sort::Bool, indices));
        let bits: Vec<Term> = bits.collect();
        all.push(choice(terms, &bits, 0..variants.len()));
    } else if variants.len() > 1 {
        all.push(supply(terms, Sort::Real, indices));
    }
    for (index, fields) in variants.iter().enumerate() {
        for field in fields {
            for mut leaf in leaves(terms, field, source, indices, supply) {
                if is_chosen_here {
                    let (number, blank) = (terms.number((index as i64).into()), blank(terms, terms[leaf].sort));
                    let is_chosen = terms.all_equal(&all[..1], &[number]);
                    leaf = terms.folded(Operator::Ite, &[is_chosen, leaf, blank]);
                }
                all.push(leaf);
            }
        }
    }
    all
}

/// One of the numbers, with each bit halving those that are left. So every value of the bits gives one.
fn choice(terms: &mut Terms, bits: &[Term], numbers: Range<usize>) -> Term {
    if numbers.len() == 1 {
        return terms.number((numbers.start as i64).into());
    }
    let middle = numbers.start + numbers.len().div_ceil(2);
    let [high, low] = [middle..numbers.end, numbers.start..middle].map(|half| choice(terms, &bits[1..], half));
    terms.apply(Operator::Ite, &[bits[0], high, low])
}
