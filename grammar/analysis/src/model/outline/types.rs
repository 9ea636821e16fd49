//! The types of the fields of views.

use ll1_syntax::Name;
use ll1_syntax::source::Span;

use super::Shortcut;
use crate::model::RuleId;

/// The type of one value.
#[derive(Clone, PartialEq)]
pub enum Type {
    /// A token, or a node that may be of several kinds.
    Node,
    /// The view of a named rule, with the types of its arguments.
    View(RuleId, Vec<Type>),
    /// The parameter of this instance at this position.
    Parameter(RuleId, usize),
    /// `X?`.
    Option(Box<Type>),
    /// A list.
    Items(Box<Type>),
    /// A group that passes several values on.
    Tuple(Vec<Type>),
    /// The struct for the group at this span.
    Record(Span, Generics),
}

/// What the definition of a struct or an enum needs, given its fields.
#[derive(Clone, Default, PartialEq)]
pub struct Generics {
    /// Whether it borrows the tree, other than through a parameter.
    pub has_lifetime: bool,
    /// The parameters that its fields mention, or else the types that stand for them.
    pub parameters: Vec<Type>,
    /// Whether it holds an iterator, and so is not `Copy`.
    pub has_items: bool,
}

/// How often a binding can be met in one match of its alternative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Times {
    /// Exactly once.
    Once,
    /// At most once.
    Optional,
    /// Any number of times.
    Many,
}

/// A binding, or several with one name.
pub struct Field {
    /// Empty for the only symbol of an alternative that does not bind it.
    pub name: Name,
    /// Its number in its scope.
    pub number: usize,
    /// The type of each value.
    pub ty: Type,
    /// How many values it has.
    pub times: Times,
    /// A quicker way to its values than the program.
    pub shortcut: Option<Shortcut>,
}

/// A group with several bindings.
pub struct Record {
    /// The rule, the variant and the bindings that lead to it, which give it its name.
    pub path: Vec<String>,
    /// The group.
    pub span: Span,
    /// Its bindings.
    pub fields: Vec<Field>,
}

impl Type {
    /// The type that can hold values of both. Different sorts of node are plain nodes.
    pub(super) fn common(&self, other: &Self) -> Option<Self> {
        Some(match (self, other) {
            _ if self == other => self.clone(),
            (Self::Node | Self::View(..), Self::Node | Self::View(..)) => Self::Node,
            (Self::Option(one), Self::Option(other)) => Self::Option(Box::new(one.common(other)?)),
            (Self::Items(one), Self::Items(other)) => Self::Items(Box::new(one.common(other)?)),
            _ => return None,
        })
    }

    /// The types directly within it.
    pub(super) fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Node | Self::Parameter(..) => &mut [],
            Self::View(_, parts) | Self::Tuple(parts) => parts,
            Self::Option(inner) | Self::Items(inner) => std::slice::from_mut(inner),
            Self::Record(_, generics) => &mut generics.parameters,
        }
    }
}

impl Field {
    /// The type of all its values together.
    pub fn whole_type(&self) -> Type {
        match self.times {
            Times::Once => self.ty.clone(),
            Times::Optional => Type::Option(Box::new(self.ty.clone())),
            Times::Many => Type::Items(Box::new(self.ty.clone())),
        }
    }
}

impl Record {
    pub(super) fn ty(&self) -> Type {
        let mut generics = Generics::default();
        generics.add_fields(&self.fields);
        Type::Record(self.span, generics)
    }
}

impl Generics {
    /// Adds what `fields` need.
    pub fn add_fields(&mut self, fields: &[Field]) {
        for field in fields {
            self.add(&mut field.whole_type(), true);
        }
    }

    /// A view is `Copy` whatever its arguments are, so those are not `held`.
    fn add(&mut self, ty: &mut Type, held: bool) {
        let (has_lifetime, has_items) = match ty {
            Type::Parameter(..) if !self.parameters.contains(ty) => {
                return self.parameters.push(ty.clone());
            }
            Type::Parameter(..) | Type::Option(_) | Type::Tuple(_) => (false, false),
            Type::Node | Type::View(..) => (true, false),
            Type::Items(_) => (true, true),
            Type::Record(_, inner) => (inner.has_lifetime, inner.has_items),
        };
        self.has_lifetime |= has_lifetime;
        self.has_items |= has_items && held;
        let held = held && !matches!(ty, Type::View(..));
        for part in ty.parts_mut() {
            self.add(part, held);
        }
    }
}
