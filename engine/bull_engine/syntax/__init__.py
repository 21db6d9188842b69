"""Text: decoding, sentences, the grammar, the surface tree and the printer."""
