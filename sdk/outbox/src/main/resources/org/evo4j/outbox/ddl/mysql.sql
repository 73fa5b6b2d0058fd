-- The tables of evo4j's outbox on MySQL or MariaDB, at schema version 2. After a failure it can be run again.

CREATE TABLE IF NOT EXISTS evo4j_lanes (
  lane VARCHAR(128) PRIMARY KEY,
  worker VARCHAR(64),
  fence BIGINT NOT NULL DEFAULT 0,
  lease_until BIGINT NOT NULL DEFAULT 0,
  height BIGINT NOT NULL DEFAULT 0,
  pause_reason VARCHAR(32),
  pause_detail TEXT,
  paused_at BIGINT,
  signed_nonce BIGINT NOT NULL DEFAULT 0,
  known_nonce BIGINT,
  doubtful_nonce BIGINT NOT NULL DEFAULT 0,
  INDEX evo4j_lanes_height (height)
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Keys are UTF-8 bytes, since no collation of both servers tells all texts apart: utf8mb4_bin ignores trailing spaces.
CREATE TABLE IF NOT EXISTS evo4j_writes (
  seq BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
  write_key VARBINARY(2000) NOT NULL UNIQUE,
  lane VARCHAR(128) NOT NULL,
  subject VARBINARY(2100) NOT NULL,
  intent LONGBLOB NOT NULL,
  submitted_at BIGINT NOT NULL,
  revision BIGINT NOT NULL DEFAULT 0,
  phase VARCHAR(32) NOT NULL,
  nonce BIGINT NOT NULL,
  nonce_count INTEGER NOT NULL DEFAULT 0,
  earlier_nonces BIGINT NOT NULL DEFAULT 0,
  document_id VARCHAR(64),
  finding VARCHAR(64),
  committed_version INTEGER NOT NULL DEFAULT -1,
  height BIGINT NOT NULL DEFAULT 0,
  error_code INTEGER,
  error_detail LONGBLOB,
  problem TEXT,
  finished_at BIGINT,
  reports TEXT,
  proof_hash VARCHAR(64),
  result_position BIGINT,
  announce_at BIGINT,
  INDEX evo4j_writes_lane (lane, phase, nonce, seq),
  INDEX evo4j_writes_subject (subject, phase, seq),
  INDEX evo4j_writes_document (document_id),
  INDEX evo4j_writes_finished (finished_at),
  INDEX evo4j_writes_new (phase, seq),
  INDEX evo4j_writes_proof (proof_hash),
  INDEX evo4j_writes_result (result_position),
  INDEX evo4j_writes_announce (announce_at)
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS evo4j_versions (
  seq BIGINT NOT NULL,
  version INTEGER NOT NULL,
  hash VARCHAR(64) NOT NULL,
  signed LONGBLOB NOT NULL,
  PRIMARY KEY (seq, version)
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS evo4j_proofs (
  hash VARCHAR(64) PRIMARY KEY,
  proof LONGBLOB NOT NULL
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS evo4j_notes (
  name VARCHAR(64) PRIMARY KEY,
  note TEXT NOT NULL
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS evo4j_outbox (
  id INTEGER NOT NULL DEFAULT 1 PRIMARY KEY,
  schema_version INTEGER NOT NULL,
  network TEXT NOT NULL,
  last_result BIGINT NOT NULL DEFAULT 0,
  genesis_time BIGINT
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The first outbox that opens these tables fills in its network.
INSERT INTO evo4j_outbox (schema_version, network) VALUES (2, 'unclaimed');
