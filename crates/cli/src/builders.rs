//! The builder methods of the requests: one for each field, of the same name.

/// `values` are taken as they are. `options` and `parts` are converted, into an optional field and into a plain one.
/// `texts` are fields of expressions, which take a number too.
macro_rules! builders {
    ($request:ty $(; $group:ident: $($field:ident $(: $kind:ty)?),+)+) => {
        impl $request { $($(builders!(@$group $field $($kind)?);)+)+ }
    };
    (@values $field:ident $kind:ty) => { builders!(@method $field, $kind, $field.into()); };
    (@options $field:ident $kind:ty) => { builders!(@method $field, impl Into<$kind>, Some($field.into())); };
    (@parts $field:ident $kind:ty) => { builders!(@method $field, impl Into<$kind>, $field.into()); };
    (@texts $field:ident) => { builders!(@method $field, impl ToString, Some($field.to_string())); };
    (@method $field:ident, $argument:ty, $value:expr) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
        #[must_use]
        pub fn $field(mut self, $field: $argument) -> Self {
            self.$field = $value;
            self
        }
    };
}
