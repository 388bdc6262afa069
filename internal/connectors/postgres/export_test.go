package postgres

const CancelDelay = cancelDelay
