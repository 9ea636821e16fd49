//! The part of a typed view that is the same for every rule.

/// Defines one view. After its name, parameters, enum of rules and shapes come the types that it
/// can be cast to, and then either its `kind` or a method for each field.
#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    (
        $(#[$docs:meta])* struct $view:ident $shown:literal [$($parameter:ident)*] $rules:ty, $shapes:ident, $casts:tt
        kind $kind:ty, |$part:ident| $($number:literal => $variant:expr,)* _ => $broken:expr
    ) => {
        $crate::__view! { @common $(#[$docs])* $view [$($parameter)*] $rules, $shapes, $casts }

        impl<'t, $($parameter: $crate::Field<'t>),*> self::$view<'t, $($parameter),*> {
            /// The alternative that it matched, with its fields.
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[must_use]
            pub fn kind(self) -> $kind {
                let $part = self.__part();
                match $part.variant() {
                    $(::core::option::Option::Some($number) => $variant,)*
                    _ => $broken,
                }
            }
        }

        impl<'t, $($parameter: $crate::Field<'t>),*> ::core::fmt::Debug for self::$view<'t, $($parameter),*> {
            fn fmt(&self, __out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::view::debug_kind(__out, $shown, &self.kind())
            }
        }
    };
    (
        $(#[$docs:meta])* struct $view:ident $shown:literal [$($parameter:ident)*] $rules:ty, $shapes:ident, $casts:tt
        $(#[$field_docs:meta] fn $field:ident $field_shown:literal -> $ty:ty = $read:ident $arguments:tt;)*
    ) => {
        $crate::__view! { @common $(#[$docs])* $view [$($parameter)*] $rules, $shapes, $casts }

        impl<'t, $($parameter: $crate::Field<'t>),*> self::$view<'t, $($parameter),*> {$(
            #[$field_docs]
            #[inline]
            pub fn $field(self) -> $ty {
                self.__part().$read $arguments
            }
        )*}

        impl<'t, $($parameter: $crate::Field<'t>),*> ::core::fmt::Debug for self::$view<'t, $($parameter),*> {
            fn fmt(&self, __out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::view::debug_fields(
                    __out,
                    $shown,
                    Self::text(*self),
                    &[$(($field_shown, &Self::$field(*self))),*],
                )
            }
        }
    };
    (
        @common $(#[$docs:meta])* $view:ident [$($parameter:ident)*] $rules:ty, $shapes:ident,
        { $($cast:ty = $symbols:expr;)* }
    ) => {
        $(#[$docs])*
        pub struct $view<'t, $($parameter),*> {
            node: $crate::Node<'t, $rules>,
            arguments: ::core::marker::PhantomData<($($parameter,)*)>,
        }

        $(impl<'t> $cast {
            /// The view of `node`, if that is a node of this rule.
            #[inline]
            #[must_use]
            pub fn cast(node: $crate::Node<'t, $rules>) -> ::core::option::Option<Self> {
                let view = Self { node, arguments: ::core::marker::PhantomData };
                view.__part().is_one_of(&$symbols).then_some(view)
            }
        })*

        impl<'t, $($parameter),*> self::$view<'t, $($parameter),*> {
            /// Its node in the tree.
            #[inline]
            #[must_use]
            pub fn node(self) -> $crate::Node<'t, $rules> {
                self.node
            }

            /// Its bytes in the input.
            #[inline]
            #[must_use]
            pub fn span(self) -> ::core::ops::Range<::core::primitive::usize> {
                self.node.span()
            }

            /// The input under its span.
            #[inline]
            #[must_use]
            pub fn text(self) -> &'t ::core::primitive::str {
                self.node.text()
            }

            /// Whether `recover` made it up, where the text lacked it.
            #[inline]
            #[must_use]
            pub fn is_missing(self) -> ::core::primitive::bool {
                self.__part().is_missing()
            }

            #[inline]
            fn __part(self) -> $crate::__private::view::Part<'t> {
                $crate::__private::view::Part::new(self.node, $shapes)
            }
        }

        impl<'t, $($parameter: $crate::Field<'t>),*> $crate::Field<'t> for self::$view<'t, $($parameter),*> {
            #[inline]
            fn __read(__part: $crate::__private::view::Part<'t>) -> Self {
                Self { node: $crate::Field::__read(__part), arguments: ::core::marker::PhantomData }
            }
        }

        // Derived impls would ask the same traits of the parameters.
        impl<$($parameter),*> ::core::marker::Copy for self::$view<'_, $($parameter),*> {}

        #[automatically_derived]
        impl<$($parameter),*> ::core::clone::Clone for self::$view<'_, $($parameter),*> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$($parameter),*> ::core::cmp::Eq for self::$view<'_, $($parameter),*> {}

        impl<$($parameter),*> ::core::cmp::PartialEq for self::$view<'_, $($parameter),*> {
            #[inline]
            fn eq(&self, __other: &Self) -> ::core::primitive::bool {
                self.node == __other.node
            }
        }

        impl<$($parameter),*> ::core::hash::Hash for self::$view<'_, $($parameter),*> {
            fn hash<__H: ::core::hash::Hasher>(&self, __state: &mut __H) {
                ::core::hash::Hash::hash(&self.node, __state);
            }
        }
    };
}
