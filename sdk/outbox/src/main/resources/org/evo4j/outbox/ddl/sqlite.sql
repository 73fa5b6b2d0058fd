-- The tables of evo4j's outbox on SQLite, at schema version 2.

CREATE TABLE evo4j_lanes (
  lane TEXT PRIMARY KEY,
  worker TEXT,
  fence BIGINT NOT NULL DEFAULT 0,
  lease_until BIGINT NOT NULL DEFAULT 0,
  height BIGINT NOT NULL DEFAULT 0,
  pause_reason TEXT,
  pause_detail TEXT,
  paused_at BIGINT,
  signed_nonce BIGINT NOT NULL DEFAULT 0,
  known_nonce BIGINT,
  doubtful_nonce BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE evo4j_writes (
  seq INTEGER PRIMARY KEY AUTOINCREMENT,
  write_key TEXT NOT NULL UNIQUE,
  lane TEXT NOT NULL,
  subject TEXT NOT NULL,
  intent BLOB NOT NULL,
  submitted_at BIGINT NOT NULL,
  revision BIGINT NOT NULL DEFAULT 0,
  phase TEXT NOT NULL,
  nonce BIGINT NOT NULL,
  nonce_count INTEGER NOT NULL DEFAULT 0,
  earlier_nonces BIGINT NOT NULL DEFAULT 0,
  document_id TEXT,
  finding TEXT,
  committed_version INTEGER NOT NULL DEFAULT -1,
  height BIGINT NOT NULL DEFAULT 0,
  error_code INTEGER,
  error_detail BLOB,
  problem TEXT,
  finished_at BIGINT,
  reports TEXT,
  proof_hash TEXT,
  result_position BIGINT,
  announce_at BIGINT
);

CREATE TABLE evo4j_versions (
  seq BIGINT NOT NULL,
  version INTEGER NOT NULL,
  hash TEXT NOT NULL,
  signed BLOB NOT NULL,
  PRIMARY KEY (seq, version)
);

CREATE TABLE evo4j_proofs (hash TEXT PRIMARY KEY, proof BLOB NOT NULL);

CREATE TABLE evo4j_notes (name TEXT PRIMARY KEY, note TEXT NOT NULL);

CREATE INDEX evo4j_lanes_height ON evo4j_lanes (height);
CREATE INDEX evo4j_writes_lane ON evo4j_writes (lane, phase, nonce, seq);
CREATE INDEX evo4j_writes_subject ON evo4j_writes (subject, phase, seq);
CREATE INDEX evo4j_writes_document ON evo4j_writes (document_id);
CREATE INDEX evo4j_writes_finished ON evo4j_writes (finished_at);
CREATE INDEX evo4j_writes_new ON evo4j_writes (seq) WHERE phase = 'NEW';
CREATE INDEX evo4j_writes_proof ON evo4j_writes (proof_hash) WHERE proof_hash IS NOT NULL;
CREATE INDEX evo4j_writes_result ON evo4j_writes (result_position) WHERE result_position IS NOT NULL;
CREATE INDEX evo4j_writes_announce ON evo4j_writes (announce_at) WHERE announce_at IS NOT NULL;

CREATE TABLE evo4j_outbox (
  schema_version INTEGER NOT NULL,
  network TEXT NOT NULL,
  last_result BIGINT NOT NULL DEFAULT 0,
  genesis_time BIGINT
);

-- The first outbox that opens these tables fills in its network.
INSERT INTO evo4j_outbox (schema_version, network) VALUES (2, 'unclaimed');
