//! From the name of a NumPy type to a call of a generic function.

/// Evaluates `$body` with `$V` standing for the vertex type that `$dtype` names.
macro_rules! with_vertex {
    ($dtype:expr, $V:ident => $body:expr) => {
        $crate::dtype::among!($dtype, $V => $body;
            "int64" => i64, "int32" => i32, "uint32" => u32, "uint64" => u64)
    };
}

/// Evaluates `$body` with `$I` standing for the signed type that `$dtype` names.
macro_rules! with_index {
    ($dtype:expr, $I:ident => $body:expr) => {
        $crate::dtype::among!($dtype, $I => $body; "int64" => i64, "int32" => i32)
    };
}

/// Evaluates `$body` with `$W` standing for the edge weight type that an `Option` names.
macro_rules! with_weight {
    ($dtype:expr, $W:ident => $body:expr) => {
        $crate::dtype::among!($dtype, $W => $body; None => (), Some("int64") => i64,
            Some("int32") => i32, Some("float64") => f64, Some("float32") => f32)
    };
}

/// [`with_weight`], for code that only moves weights, so that floats can be passed as integers.
macro_rules! with_bits {
    ($dtype:expr, $W:ident => $body:expr) => {
        $crate::dtype::among!($dtype, $W => $body; None => (), Some("int64") => i64,
            Some("int32") => i32)
    };
}

macro_rules! among {
    ($dtype:expr, $T:ident => $body:expr; $($name:pat => $type:ty),*) => {
        match $dtype {
            $($name => {
                type $T = $type;
                $body
            })*
            other => Err(pyo3::exceptions::PyValueError::new_err(format!("unknown dtype {other:?}"))),
        }
    };
}

pub(crate) use {among, with_bits, with_index, with_vertex, with_weight};
