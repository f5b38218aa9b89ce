//! Prints who a signature part claims to be from, and what is wrong with its form.
//!
//!     unzip -j Book.xlsm xl/vbaProjectSignatureV3.bin
//!     cargo run --example signer vbaProjectSignatureV3.bin

use oshared_vbasig::SignatureInfo;
use std::io::Write;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: signer PART")?;
    let info = SignatureInfo::from_bytes(&std::fs::read(path)?)?;
    let signature = info.signed_data()?;
    let certificate =
        signature.signer_certificate().ok_or("the signer's certificate is missing")?;

    let mut out = std::io::stdout().lock();
    writeln!(out, "subject  {}", certificate.subject().escape_debug())?;
    writeln!(out, "issuer   {}", certificate.issuer().escape_debug())?;
    writeln!(out, "valid    {} to {}", certificate.not_before(), certificate.not_after())?;
    if let Some(stamp) = signature.timestamp()? {
        writeln!(out, "stamped  {}", stamp.time)?;
    }
    for finding in info.check() {
        writeln!(out, "{finding}")?;
    }
    Ok(())
}
