//! The rules of MS-OSHARED 2.3.8.

use crate::{Envelope, Finding, Message, Minutes, SecurityFlags};
use std::collections::HashMap;

const MESSAGE: &str = "MS-OSHARED 2.3.8.2";

impl Envelope {
    /// Every breach of the specification. An envelope of another class has none.
    pub fn check(&self) -> Vec<Finding> {
        let Some(message) = self.message() else { return Vec::new() };
        let mut found = Vec::new();
        check_header(message, &mut found);
        check_recipients(message, &mut found);
        if let Some(problem) = self.problems().first() {
            found.push(Finding::error("envelope.damaged", MESSAGE, "", problem.to_string()));
        } else if !message.trailing.is_empty() {
            let text = format!("{} bytes follow the envelope", message.trailing.len());
            found.push(Finding::warning("envelope.trailing-bytes", MESSAGE, "", text));
        }
        found
    }
}

fn check_header(message: &Message, found: &mut Vec<Finding>) {
    if ![Message::VERSION_ANSI, Message::VERSION_UNICODE].contains(&message.version) {
        let text = format!("{} is neither 6 nor 8; it is read like 6", message.version);
        found.push(Finding::error("envelope.version", MESSAGE, "Ver", text));
    }
    for (field, time) in [
        ("LastSentTime", message.last_sent_time),
        ("ReplyTime", message.reply_time),
        ("ExpiryTime", message.expiry_time),
        ("DeferredDeliveryTime", message.deferred_delivery_time),
    ] {
        if !(Minutes(0)..=Minutes::UNSET).contains(&time) {
            let text = format!("{} is outside 0 to {}", time.0, Minutes::UNSET.0);
            found.push(Finding::warning("envelope.time-range", MESSAGE, field, text));
        }
    }
    for (field, value, most) in [
        ("FlagStatus", message.flag_status.0, 2),
        ("DeleteAfterSubmit", message.delete_after_submit, 1),
        ("SecurityFlags", message.security.bits(), SecurityFlags::all().bits()),
        ("OriginatorDeliveryReportRequested", message.delivery_report_requested, 1),
        ("ReadReceiptRequested", message.read_receipt_requested, 1),
        ("Sensitivity", message.sensitivity.0, 3),
        ("Importance", message.importance.0, 2),
    ] {
        if value > most {
            let text = format!("{value} is outside 0 to {most}");
            found.push(Finding::warning("envelope.value-range", MESSAGE, field, text));
        }
    }
}

fn check_recipients(message: &Message, found: &mut Vec<Finding>) {
    for (field, list) in [
        ("ReplyRecipients", &message.reply_recipients),
        ("ContactLinkRecipients", &message.contact_link_recipients),
        ("Recipients", &message.recipients),
    ] {
        let Some(list) = list else { continue };
        if list.version != 1 {
            let text = format!("RecipientCollVer is {}, not 1", list.version);
            found.push(Finding::warning(
                "envelope.list-version",
                "MS-OSHARED 2.3.8.3",
                field,
                text,
            ));
        }
        for (index, recipient) in list.items.iter().enumerate() {
            let mut first = HashMap::new();
            let mut properties = recipient.properties.iter();
            if let Some(again) = properties.find(|p| *first.entry(p.tag()).or_insert(*p) != *p) {
                let (code, place) =
                    ("envelope.duplicate-property", format!("{field} > recipient {index}"));
                let text = format!("property {:#010x} has two different values", again.tag());
                found.push(Finding::error(code, "MS-OSHARED 2.3.8.4", place, text));
            }
        }
    }
}
