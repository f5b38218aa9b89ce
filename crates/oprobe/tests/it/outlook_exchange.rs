//! outlook_exchange
