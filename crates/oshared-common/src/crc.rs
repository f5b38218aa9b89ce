const POLYNOMIAL: u32 = 0xAF;

/// `Cache` (MS-OSHARED 2.4.3.1). Its entries all fit 16 bits, so the text's mask changes nothing.
static TABLE: [u32; 256] = {
    let mut table = [0; 256];
    let mut index = 0u32;
    while index < 256 {
        let (mut value, mut bit) = (index << 24, 0);
        while bit < 8 {
            value = if value >> 31 == 1 { (value << 1) ^ POLYNOMIAL } else { value << 1 };
            bit += 1;
        }
        table[index as usize] = value;
        index += 1;
    }
    table
};

/// `MsoCrc32Compute` (MS-OSHARED 2.4.3), which is not the CRC-32 of zlib.
///
/// `start` is 0 in Excel's `XFCRC` record. For data in pieces, pass the result so far.
pub fn crc32(start: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(start, |crc, byte| {
        let [top, ..] = crc.to_be_bytes();
        (crc << 8) ^ TABLE[usize::from(top ^ byte)]
    })
}
