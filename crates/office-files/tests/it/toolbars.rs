//! toolbars
