package org.evo4j.system.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.metrics.ClientMetrics;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.document.Document;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Target;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.metrics.OutboxMetrics;
import org.evo4j.support.Checkout;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** The alert rules and the dashboard, against a real scrape, the runbook and Prometheus's own promtool. */
@Timeout(60)
class MonitoringTest {
    private static final Path RULES = Checkout.root().resolve("monitoring/alerts.yml");
    private static final Path CASES = RULES.resolveSibling("alerts.test.yml");
    private static final JsonNode DASHBOARD = JsonMapper.shared().readTree(RULES.resolveSibling("dashboard.json"));
    private static final List<JsonNode> ALERTS =
            new YAMLMapper().readTree(RULES).findParents("alert");

    private static List<Series> scrape;

    /** One write commits, one fails, one is rejected, and one waits for credits. */
    @BeforeAll
    @Timeout(60)
    static void scrapeATroubledOutbox(@TempDir Path folder) throws InterruptedException {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        ClientMetrics clientMetrics = new ClientMetrics(registry);
        OutboxMetrics outboxMetrics = new OutboxMetrics(registry);
        try (Devnet devnet = Devnet.builder()
                        .identities(3)
                        .blockTime(Duration.ofMillis(20))
                        .start();
                PlatformClient client = PlatformClient.builder(devnet.network())
                        .observer(clientMetrics)
                        .build();
                Outbox outbox = Outbox.builder(client)
                        .sqlite(folder.resolve("outbox.db"))
                        .author(author(devnet, 0))
                        .author(author(devnet, 1))
                        .listener(outboxMetrics)
                        .open()) {
            clientMetrics.watch(client);
            outboxMetrics.watch(outbox);
            client.broadcastAndWait(client.prepareDocumentCreate(note(devnet, 2), author(devnet, 2)))
                    .orElseThrow();

            devnet.setBalance(devnet.identity(1).id(), 7);
            outbox.submit("paused", Write.create(note(devnet, 1)));
            outbox.submit("committed", Write.create(note(devnet, 0))).outcome().orElseThrow();
            Target absent = Target.byId(
                    devnet.contract().documentType("note"), devnet.identity(0).id(), Identifier.of(new byte[32]));
            outbox.submit("failed", Write.delete(absent)).settled().join();
            Reply refusal = Reply.error(ConsensusError.reported(40_500, new byte[0], "a node objects"));
            devnet.nodes().forEach(node -> node.script(Rpc.BROADCAST, 1_000, refusal));
            outbox.submit("rejected", Write.create(note(devnet, 0)));
            do {
                Thread.sleep(50);
                scrape = Series.parse(registry.scrape());
            } while (positive("outcome").count() < 3
                    || positive("reason").findAny().isEmpty());
        }
    }

    @Test
    void everyNameInTheRulesIsExported() {
        assertThat(ALERTS).isNotEmpty().allSatisfy(alert -> {
            var expression = new Expression(
                    alert.get("expr").asString(), alert.get("annotations").toString());
            assertThat(expression.missingFrom(scrape)).isEmpty();
        });
    }

    @Test
    void everyNameInTheDashboardIsExported() {
        String jobs = DASHBOARD.at("/templating/list/1/query").asString();
        assertThat(new Expression(jobs.replaceAll("label_values\\((.*), (\\w+)\\)", "group by ($2) ($1)"), "")
                        .missingFrom(scrape))
                .isEmpty();
        assertThat(panels())
                .isNotEmpty()
                .allSatisfy(panel -> assertThat(panel.missingFrom(scrape)).isEmpty());
    }

    @Test
    void aWrongMetricLabelOrValueIsFound() {
        var wrong = new Expression(
                "max by (job, cause) (evo4j_outbox_paused{reason=~\"no-key|no-luck\", lane!=\"a\"}) or evo4j_stuck",
                "{{ $labels.why }} {{what}} {{reason}}");

        assertThat(wrong.missingFrom(scrape))
                .containsExactlyInAnyOrder("cause", "reason=no-luck", "lane=a", "evo4j_stuck", "why", "what");
    }

    @Test
    void everyPauseReasonIsExportedAndHasAdvice() throws IOException {
        List<String> reasons = Stream.of(LanePause.Reason.values())
                .map(LanePause.Reason::label)
                .toList();
        Stream<String> advised = Pattern.compile("(?m)^\\| `(?!reason`)(.*?)` \\|")
                .matcher(runbook().get("docs/runbook.md#a-lane-is-paused"))
                .results()
                .flatMap(cell -> Stream.of(cell.group(1).split("`, `")));

        assertThat(advised).containsExactlyInAnyOrderElementsOf(reasons);
        assertThat(scrape)
                .filteredOn(series -> series.name().equals("evo4j_outbox_paused"))
                .map(series -> series.labels().get("reason"))
                .containsExactlyInAnyOrderElementsOf(reasons);
    }

    @Test
    void eachAlertAndItsRunbookSectionNameEachOther() throws IOException {
        Map<String, String> named = runbook().entrySet().stream()
                .flatMap(section -> Pattern.compile("`(Evo4j\\w+)` fires")
                        .matcher(section.getValue())
                        .results()
                        .map(alert -> Map.entry(alert.group(1), section.getKey())))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

        assertThat(named)
                .isEqualTo(ALERTS.stream()
                        .collect(Collectors.toMap(
                                alert -> alert.get("alert").asString(),
                                alert -> alert.at("/annotations/runbook").asString())));
    }

    @Test
    void eachAlertHasAFiringAndAQuietCase() {
        Map<Boolean, List<String>> byFiring = new YAMLMapper()
                .readTree(CASES).findParents("alertname").stream()
                        .collect(Collectors.partitioningBy(
                                test -> test.has("exp_alerts"),
                                Collectors.mapping(test -> test.get("alertname").asString(), Collectors.toList())));
        List<String> names =
                ALERTS.stream().map(alert -> alert.get("alert").asString()).toList();

        assertThat(byFiring.values()).allSatisfy(tested -> assertThat(tested).hasSameElementsAs(names));
    }

    @Test
    void promtoolAcceptsTheRulesAndTheirCases() throws Exception {
        promtool("check", "rules", "--lint-fatal", RULES.toString());
        promtool("test", "rules", CASES.toString());
    }

    @Test
    void theRealScrapeRaisesItsAlertsAndFillsEveryPanel(@TempDir Path folder) throws Exception {
        Stream<Map<String, Object>> alerts = Stream.of(yields(
                "count by (alertname) (ALERTS{alertstate='firing'}) > bool 0",
                "{alertname='Evo4jLanePaused'}",
                "{alertname='Evo4jBalanceLow'}",
                "{alertname='Evo4jWritesRefused'}"));
        Stream<Map<String, Object>> panels = panels().map(panel -> yields("group(" + panel.promql() + ")", "{}"));
        Map<String, Object> test = Map.of(
                "interval", "1m",
                "input_series", scrape.stream().map(series -> series.heldFor(5)).toList(),
                "promql_expr_test", Stream.concat(alerts, panels).toList());
        Path file = folder.resolve("scrape.test.yml");
        new YAMLMapper().writeValue(file, Map.of("rule_files", List.of(RULES.toString()), "tests", List.of(test)));

        promtool("test", "rules", file.toString());
    }

    /** A case of promtool: the expression gives exactly these series, each with the value 1. */
    private static Map<String, Object> yields(String promql, String... labels) {
        List<?> samples = Stream.of(labels)
                .map(each -> Map.of("labels", each, "value", 1))
                .toList();
        return Map.of("expr", promql, "eval_time", "5m", "exp_samples", samples);
    }

    /** Returns the dashboard's queries, with its variables filled in as Grafana does. */
    private static Stream<Expression> panels() {
        return DASHBOARD.findParents("expr").stream()
                .map(target -> new Expression(
                        target.get("expr")
                                .asString()
                                .replace("$job", Series.JOB)
                                .replace("$__rate_interval", "5m"),
                        target.path("legendFormat").asString("")));
    }

    /** Returns the runbook's sections by their links. */
    private static Map<String, String> runbook() throws IOException {
        return Stream.of(Files.readString(Checkout.root().resolve("docs/runbook.md"))
                        .split("\n## "))
                .collect(Collectors.toMap(
                        section -> "docs/runbook.md#"
                                + section.lines()
                                        .findFirst()
                                        .orElseThrow()
                                        .toLowerCase(Locale.ROOT)
                                        .replace(' ', '-'),
                        section -> section));
    }

    /** Returns the values of a label among the series that are above zero. */
    private static Stream<String> positive(String label) {
        return scrape.stream()
                .filter(series -> series.labels().containsKey(label) && Double.parseDouble(series.value()) > 0)
                .map(series -> series.labels().get(label))
                .distinct();
    }

    private static Author author(Devnet devnet, int number) {
        return new Author(devnet.identity(number).id(), devnet.identity(number).signer());
    }

    private static Document note(Devnet devnet, int owner) {
        return devnet.contract()
                .documentType("note")
                .newDocument(devnet.identity(owner).id(), Map.of("message", "hello"));
    }

    private static void promtool(String... arguments) throws IOException, InterruptedException {
        Optional<Path> program = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "promtool"))
                .filter(Files::isExecutable)
                .findFirst();
        Checkout.require(program.isPresent(), "Prometheus's promtool on the PATH");
        ProcessBuilder command = new ProcessBuilder(program.orElseThrow().toString()).redirectErrorStream(true);
        command.command().addAll(List.of(arguments));
        Process process = command.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
