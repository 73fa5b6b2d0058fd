-- Upgrades the tables of evo4j's outbox on SQLite from schema version 1 to 2. Stop all 0.1.0 processes first.

ALTER TABLE evo4j_outbox ADD COLUMN last_result BIGINT NOT NULL DEFAULT 0;
ALTER TABLE evo4j_outbox ADD COLUMN genesis_time BIGINT;
ALTER TABLE evo4j_lanes ADD COLUMN pause_reason TEXT;
ALTER TABLE evo4j_lanes ADD COLUMN pause_detail TEXT;
ALTER TABLE evo4j_lanes ADD COLUMN paused_at BIGINT;
ALTER TABLE evo4j_lanes ADD COLUMN signed_nonce BIGINT NOT NULL DEFAULT 0;
ALTER TABLE evo4j_lanes ADD COLUMN known_nonce BIGINT;
ALTER TABLE evo4j_lanes ADD COLUMN doubtful_nonce BIGINT NOT NULL DEFAULT 0;
ALTER TABLE evo4j_writes ADD COLUMN reports TEXT;
ALTER TABLE evo4j_writes ADD COLUMN proof_hash TEXT;
ALTER TABLE evo4j_writes ADD COLUMN result_position BIGINT;
ALTER TABLE evo4j_writes ADD COLUMN announce_at BIGINT;
CREATE TABLE evo4j_proofs (hash TEXT PRIMARY KEY, proof BLOB NOT NULL);

CREATE TABLE evo4j_notes (name TEXT PRIMARY KEY, note TEXT NOT NULL);

UPDATE evo4j_writes SET result_position = seq WHERE phase NOT IN ('WAITING', 'QUEUED', 'SENDING', 'RESIGN', 'ABANDONING');
UPDATE evo4j_lanes SET signed_nonce = (SELECT COALESCE(MAX(nonce), 0) FROM evo4j_writes w WHERE w.lane = evo4j_lanes.lane AND phase <> 'QUEUED');
UPDATE evo4j_outbox SET last_result = (SELECT COALESCE(MAX(seq), 0) FROM evo4j_writes);

CREATE INDEX evo4j_writes_new ON evo4j_writes (seq) WHERE phase = 'NEW';
CREATE INDEX evo4j_writes_proof ON evo4j_writes (proof_hash) WHERE proof_hash IS NOT NULL;
CREATE INDEX evo4j_writes_result ON evo4j_writes (result_position) WHERE result_position IS NOT NULL;
CREATE INDEX evo4j_writes_announce ON evo4j_writes (announce_at) WHERE announce_at IS NOT NULL;

UPDATE evo4j_outbox SET schema_version = 2;
