/** The codes of level 5, from MathWorks' "MAT-File Format". */
export const HEADER_BYTES = 128;

export const ELEMENT = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14, compressed: 15, utf16: 17 } as const;

export const CLASS = { cell: 1, struct: 2, object: 3, char: 4, double: 6, uint64: 15, opaque: 17 } as const;
