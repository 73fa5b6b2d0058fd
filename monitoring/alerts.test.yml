# promtool test rules monitoring/alerts.test.yml
# Each series has one sample a minute.
rule_files:
  - alerts.yml

tests:
  - name: a pause alerts once for all instances, after a minute and until it ends
    interval: 1m
    input_series:
      - series: evo4j_outbox_paused{job="shop", instance="a", reason="no-credits"}
        values: 0 1 1 1 0
      - series: evo4j_outbox_paused{job="shop", instance="b", reason="no-credits"}
        values: 0 1 1 1 0
      - series: evo4j_outbox_paused{job="shop", instance="a", reason="no-nodes"}
        values: 0 0 1 0 0
    alert_rule_test:
      - {alertname: Evo4jLanePaused, eval_time: 1m}
      - alertname: Evo4jLanePaused
        eval_time: 2m
        exp_alerts:
          - exp_labels: {job: shop, reason: no-credits, severity: critical}
            exp_annotations:
              summary: "Writes of shop are paused: no-credits"
              runbook: docs/runbook.md#a-lane-is-paused
      - {alertname: Evo4jLanePaused, eval_time: 4m}

  - name: parked writes are counted once, even while one instance cannot read them
    interval: 1m
    input_series:
      - series: evo4j_outbox_writes{job="shop", instance="a", state="parked"}
        values: 0 2
      - series: evo4j_outbox_writes{job="shop", instance="b", state="parked"}
        values: 0 2
      - series: evo4j_outbox_writes{job="shop", instance="c", state="parked"}
        values: NaN NaN
      - series: evo4j_outbox_writes{job="shop", instance="a", state="queued"}
        values: 9 9
    alert_rule_test:
      - {alertname: Evo4jWriteParked, eval_time: 0m}
      - alertname: Evo4jWriteParked
        eval_time: 1m
        exp_alerts:
          - exp_labels: {job: shop, severity: critical}
            exp_annotations:
              summary: "Parked writes of shop wait for a decision: 2"
              runbook: docs/runbook.md#a-write-is-parked

  - name: an old write alerts only where no pause explains it
    interval: 1m
    input_series:
      - series: evo4j_outbox_oldest_pending_seconds{job="shop", instance="a"}
        values: 0+60x10
      - series: evo4j_outbox_paused{job="shop", instance="a", reason="no-credits"}
        values: 0x10
      - series: evo4j_outbox_oldest_pending_seconds{job="payroll", instance="b"}
        values: 0+60x10
      - series: evo4j_outbox_paused{job="payroll", instance="b", reason="no-credits"}
        values: 1x10
    alert_rule_test:
      - {alertname: Evo4jWritesDelayed, eval_time: 7m}
      - alertname: Evo4jWritesDelayed
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: shop, severity: warning}
            exp_annotations:
              summary: A write of shop has waited 8m 0s, and nothing is paused
              runbook: docs/runbook.md#writes-are-delayed

  - name: the first failure alerts, and so does a later one
    interval: 1m
    input_series:
      - series: up{job="shop", instance="a"}
        values: 1x45
      - series: evo4j_outbox_outcomes_seconds_count{job="shop", instance="a", outcome="committed"}
        values: 1+5x45
      - series: evo4j_outbox_outcomes_seconds_count{job="shop", instance="a", outcome="failed"}
        values: _x15 1x14 2x15
    alert_rule_test:
      - {alertname: Evo4jWritesRefused, eval_time: 14m}
      - alertname: Evo4jWritesRefused
        eval_time: 15m
        exp_alerts: &failed
          - exp_labels: {job: shop, outcome: failed, severity: warning}
            exp_annotations:
              summary: A write of shop had the outcome failed in the last 10 minutes
              runbook: docs/runbook.md#writes-are-refused
      - {alertname: Evo4jWritesRefused, eval_time: 26m}
      - {alertname: Evo4jWritesRefused, eval_time: 31m, exp_alerts: *failed}
      - {alertname: Evo4jWritesRefused, eval_time: 42m}

  - name: a failed scrape does not make an old failure look new
    interval: 1m
    input_series:
      - series: up{job="shop", instance="a"}
        values: 1x14 0 1x15
      - series: evo4j_outbox_outcomes_seconds_count{job="shop", instance="a", outcome="rejected-open"}
        values: 1x14 stale 1x15
    alert_rule_test:
      - {alertname: Evo4jWritesRefused, eval_time: 25m}

  - name: a low balance alerts although an idle instance still reports a high one
    interval: 1m
    input_series:
      - series: evo4j_outbox_balance{job="shop", instance="a", identity="payer"}
        values: 10000000000 10000000000 9999999999 9999999999
      - series: evo4j_outbox_balance{job="shop", instance="b", identity="payer"}
        values: 50000000000x3
    alert_rule_test:
      - {alertname: Evo4jBalanceLow, eval_time: 2m}
      - alertname: Evo4jBalanceLow
        eval_time: 3m
        exp_alerts:
          - exp_labels: {job: shop, identity: payer, severity: warning}
            exp_annotations:
              summary: payer has 9999999999 credits left
              runbook: docs/runbook.md#a-balance-is-low

  - name: NaN names the instance that cannot read the database
    interval: 1m
    input_series:
      - series: evo4j_outbox_oldest_pending_seconds{job="shop", instance="a"}
        values: 0 NaN NaN 0
      - series: evo4j_outbox_oldest_pending_seconds{job="shop", instance="b"}
        values: 0 1 2 3
    alert_rule_test:
      - {alertname: Evo4jDatabaseUnreadable, eval_time: 1m}
      - alertname: Evo4jDatabaseUnreadable
        eval_time: 2m
        exp_alerts:
          - exp_labels: {job: shop, instance: a, severity: critical}
            exp_annotations:
              summary: a cannot read the outbox's database
              runbook: docs/runbook.md#the-database-cannot-be-read
      - {alertname: Evo4jDatabaseUnreadable, eval_time: 3m}

  - name: a job alerts when its last instance has gone
    interval: 1m
    input_series:
      - series: evo4j_outbox_oldest_pending_seconds{job="shop", instance="a"}
        values: 0 stale
      - series: evo4j_outbox_oldest_pending_seconds{job="shop", instance="b"}
        values: 0x9 stale
      - series: evo4j_outbox_oldest_pending_seconds{job="payroll", instance="c"}
        values: 0x15
    alert_rule_test:
      - {alertname: Evo4jOutboxSilent, eval_time: 14m}
      - alertname: Evo4jOutboxSilent
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: shop, severity: critical}
            exp_annotations:
              summary: No instance of shop reports its outbox
              runbook: docs/runbook.md#no-process-reports

  - name: one instance that has seen a newer protocol is enough
    interval: 1m
    input_series:
      - series: evo4j_client_protocol_unknown{job="shop", instance="a"}
        values: 0 1
      - series: evo4j_client_protocol_unknown{job="shop", instance="b"}
        values: 0 0
    alert_rule_test:
      - {alertname: Evo4jProtocolUnknown, eval_time: 0m}
      - alertname: Evo4jProtocolUnknown
        eval_time: 1m
        exp_alerts:
          - exp_labels: {job: shop, severity: warning}
            exp_annotations:
              summary: The network of shop runs a protocol that its evo4j release does not know
              runbook: docs/runbook.md#the-protocol-is-unknown
