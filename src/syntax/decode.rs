//! Files as people save them: compression and encodings, which the first bytes give away.

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use std::io::{self, BufRead, BufReader, Cursor, Read};

/// A file can be made to decompress to itself.
const MOST_LAYERS: usize = 4;

/// The bytes without compression, UTF-16 or a byte-order mark.
pub fn unwrapped(mut reader: Box<dyn BufRead>) -> io::Result<Box<dyn BufRead>> {
    let refused = |format: &str| Err(io::Error::other(format!("{format} is not supported; use gzip or zstd")));
    for _ in 0..=MOST_LAYERS {
        let decoder: Box<dyn Read> = match *reader.fill_buf()? {
            [0x1F, 0x8B, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(reader)),
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                Box::new(ZstdFrames { reader, frame: FrameDecoder::new() })
            }
            [0xFD, b'7', b'z', b'X', b'Z', ..] => return refused("xz compression"),
            [b'B', b'Z', b'h', ..] => return refused("bzip2 compression"),
            [b'P', b'K', 3, 4, ..] => return refused("a zip archive"),
            [0xFF, 0xFE, ..] | [1..=255, 0, ..] => return from_utf16(reader, u16::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, 1..=255, ..] => return from_utf16(reader, u16::from_be_bytes),
            [0xEF, 0xBB, 0xBF, ..] => {
                reader.consume(3);
                return Ok(reader);
            }
            _ => return Ok(reader),
        };
        reader = Box::new(BufReader::new(Decompressed(decoder)));
    }
    Err(io::Error::other("it is compressed too many times over"))
}

/// Bytes that are not UTF-8 are taken as Latin-1.
pub fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| {
        let chunks = error.as_bytes().utf8_chunks();
        chunks
            .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte))))
            .collect()
    })
}

fn from_utf16(mut reader: Box<dyn BufRead>, unit: fn([u8; 2]) -> u16) -> io::Result<Box<dyn BufRead>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes)?;
    let text = String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>());
    Ok(Box::new(Cursor::new(text.trim_start_matches('\u{feff}').to_owned())))
}

/// Gives a decoder's errors their cause.
struct Decompressed(Box<dyn Read>);

impl Read for Decompressed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .read(buffer)
            .map_err(|error| io::Error::other(format!("the compressed data is truncated or damaged ({error})")))
    }
}

/// The library's own reader stops after one frame, and parallel compressors write many.
struct ZstdFrames {
    reader: Box<dyn BufRead>,
    frame: FrameDecoder,
}

impl Read for ZstdFrames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            let step = if !self.frame.is_finished() {
                self.frame.decode_blocks(&mut self.reader, BlockDecodingStrategy::UptoBlocks(1)).map(drop)
            } else if self.reader.fill_buf()?.is_empty() {
                return Ok(0);
            } else {
                self.frame.reset(&mut self.reader)
            };
            match step {
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                    _ = io::copy(&mut self.reader.by_ref().take(length.into()), &mut io::sink())?
                }
                other => other.map_err(io::Error::other)?,
            }
        }
        self.frame.read(buffer)
    }
}
