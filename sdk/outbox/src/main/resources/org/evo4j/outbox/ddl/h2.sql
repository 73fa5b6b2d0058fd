-- The tables of evo4j's outbox on H2, at schema version 2.

CREATE TABLE IF NOT EXISTS evo4j_lanes (
  lane VARCHAR_CASESENSITIVE PRIMARY KEY,
  worker VARCHAR_CASESENSITIVE,
  fence BIGINT NOT NULL DEFAULT 0,
  lease_until BIGINT NOT NULL DEFAULT 0,
  height BIGINT NOT NULL DEFAULT 0,
  pause_reason VARCHAR_CASESENSITIVE,
  pause_detail VARCHAR_CASESENSITIVE,
  paused_at BIGINT,
  signed_nonce BIGINT NOT NULL DEFAULT 0,
  known_nonce BIGINT,
  doubtful_nonce BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE IF NOT EXISTS evo4j_writes (
  seq BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  write_key VARCHAR_CASESENSITIVE NOT NULL UNIQUE,
  lane VARCHAR_CASESENSITIVE NOT NULL,
  subject VARCHAR_CASESENSITIVE NOT NULL,
  intent VARBINARY NOT NULL,
  submitted_at BIGINT NOT NULL,
  revision BIGINT NOT NULL DEFAULT 0,
  phase VARCHAR_CASESENSITIVE NOT NULL,
  nonce BIGINT NOT NULL,
  nonce_count INTEGER NOT NULL DEFAULT 0,
  earlier_nonces BIGINT NOT NULL DEFAULT 0,
  document_id VARCHAR_CASESENSITIVE,
  finding VARCHAR_CASESENSITIVE,
  committed_version INTEGER NOT NULL DEFAULT -1,
  height BIGINT NOT NULL DEFAULT 0,
  error_code INTEGER,
  error_detail VARBINARY,
  problem VARCHAR_CASESENSITIVE,
  finished_at BIGINT,
  reports VARCHAR_CASESENSITIVE,
  proof_hash VARCHAR_CASESENSITIVE,
  result_position BIGINT,
  announce_at BIGINT
);

CREATE TABLE IF NOT EXISTS evo4j_versions (
  seq BIGINT NOT NULL,
  version INTEGER NOT NULL,
  hash VARCHAR_CASESENSITIVE NOT NULL,
  signed VARBINARY NOT NULL,
  PRIMARY KEY (seq, version)
);

CREATE TABLE IF NOT EXISTS evo4j_proofs (hash VARCHAR_CASESENSITIVE PRIMARY KEY, proof VARBINARY NOT NULL);

CREATE TABLE IF NOT EXISTS evo4j_notes (name VARCHAR_CASESENSITIVE PRIMARY KEY, note VARCHAR_CASESENSITIVE NOT NULL);

CREATE INDEX IF NOT EXISTS evo4j_lanes_height ON evo4j_lanes (height);
CREATE INDEX IF NOT EXISTS evo4j_writes_lane ON evo4j_writes (lane, phase, nonce, seq);
CREATE INDEX IF NOT EXISTS evo4j_writes_subject ON evo4j_writes (subject, phase, seq);
CREATE INDEX IF NOT EXISTS evo4j_writes_document ON evo4j_writes (document_id);
CREATE INDEX IF NOT EXISTS evo4j_writes_finished ON evo4j_writes (finished_at);
CREATE INDEX IF NOT EXISTS evo4j_writes_new ON evo4j_writes (phase, seq);
CREATE INDEX IF NOT EXISTS evo4j_writes_proof ON evo4j_writes (proof_hash);
CREATE INDEX IF NOT EXISTS evo4j_writes_result ON evo4j_writes (result_position);
CREATE INDEX IF NOT EXISTS evo4j_writes_announce ON evo4j_writes (announce_at);

CREATE TABLE IF NOT EXISTS evo4j_outbox (
  schema_version INTEGER NOT NULL,
  network VARCHAR_CASESENSITIVE NOT NULL,
  last_result BIGINT NOT NULL DEFAULT 0,
  genesis_time BIGINT
);

-- The first outbox that opens these tables fills in its network.
INSERT INTO evo4j_outbox (schema_version, network) VALUES (2, 'unclaimed');
