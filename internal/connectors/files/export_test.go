package files

const BlockSize = blockSize
