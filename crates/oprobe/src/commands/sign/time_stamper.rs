//! `--timestamp-url`: RFC 3161 over HTTP. This is the program's only use of the network.

use oshared_vbasig::Signer;
use std::io;
use std::time::Duration;
use ureq::Agent;
use ureq::http::Uri;

/// Real responses have a few thousand bytes.
const MOST_RESPONSE: u64 = 1 << 20;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Timestamp")]
pub(super) struct TimeStamperArgs {
    /// Have each signature stamped by this RFC 3161 server, so that it outlives the certificate
    #[arg(long, value_name = "URL", value_parser = parse_url)]
    timestamp_url: Option<Uri>,
    /// Give up on each of the three requests after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 30, requires = "timestamp_url")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=3600))]
    timestamp_timeout: u64,
}

impl TimeStamperArgs {
    pub(super) fn attach(self, signer: Signer) -> Signer {
        let Some(url) = self.timestamp_url else { return signer };
        let agent = agent(Duration::from_secs(self.timestamp_timeout));
        signer.with_time_stamper(move |request| {
            exchange(&agent, &url, request).map_err(|error| {
                let cause = match error {
                    ureq::Error::Timeout(_) => {
                        format!("timed out after {} s", self.timestamp_timeout)
                    }
                    ureq::Error::StatusCode(status) => {
                        format!("answered with HTTP status {status}")
                    }
                    other => other.to_string(),
                };
                // Only the host, since the rest of a URL can hold a secret.
                io::Error::other(format!("{}: {cause}", url.host().unwrap_or_default()))
            })
        })
    }
}

fn agent(timeout: Duration) -> Agent {
    // Following a redirect would ask a server that the user did not name.
    let config = Agent::config_builder()
        .timeout_global(Some(timeout))
        .max_redirects(0)
        .max_idle_connections(0);
    #[cfg(feature = "https")]
    let config = {
        use ureq::tls::{RootCerts, TlsConfig};
        // It fails only if a provider is installed already.
        #[allow(deprecated)] // for want of post-quantum secrecy, which a public hash does not need
        let _ = rustls::crypto::ring::default_provider().install_default();
        config.tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
    };
    config.user_agent(concat!("oprobe/", env!("CARGO_PKG_VERSION"))).build().into()
}

fn exchange(agent: &Agent, url: &Uri, request: &[u8]) -> Result<Vec<u8>, ureq::Error> {
    let mut response = agent.post(url).content_type("application/timestamp-query").send(request)?;
    if !response.status().is_success() {
        return Err(ureq::Error::StatusCode(response.status().as_u16()));
    }
    response.body_mut().with_config().limit(MOST_RESPONSE).read_to_vec()
}

fn parse_url(text: &str) -> Result<Uri, String> {
    let url = text.trim().parse::<Uri>().map_err(|error| error.to_string())?;
    match url.scheme_str() {
        Some("https") if !cfg!(feature = "https") => {
            Err("this build has no https feature; use an http:// URL".into())
        }
        Some("http" | "https") => Ok(url),
        _ => Err("it must start with http:// or https://".into()),
    }
}
