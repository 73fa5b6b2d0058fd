package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.example.shop.contract.Receipt;
import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.UUID;
import org.evo4j.outbox.Outbox;
import org.evo4j.spring.test.AutoConfigureDevnet;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs on H2, and on a simulated network that loses replies. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT, properties = "server.address=127.0.0.1")
@AutoConfigureDevnet(contract = "contract.json", faults = Fault.LOSE_REPLY, faultRate = 0.5)
class ShopTest {
    private final HttpClient http = HttpClient.newHttpClient();
    private final UUID id = UUID.randomUUID();

    @LocalServerPort
    int port;

    @Autowired
    Devnet devnet;

    @Test
    void anOrderThatIsPlacedTwiceGetsOneReceipt() throws Exception {
        assertThat(place("tea", 2)).isEqualTo(202);
        assertThat(place("tea", 2)).isEqualTo(202);
        assertThat(place("coffee", 2)).isEqualTo(409);

        String receiptId = await().until(() -> read("/orders/" + id, "$.receiptId"), found -> found != null);

        assertThat(read("/orders/" + id, "$.write.state")).isEqualTo("committed");
        assertThat(read("/receipts/" + receiptId, "$.item")).isEqualTo("tea");
        assertThat(receiptsOfTheOrder()).containsExactly(new Receipt(id.toString(), "tea", 2));
    }

    @Test
    void anOrderThatIsRolledBackLeavesNoWrite(
            @Autowired TransactionTemplate transaction, @Autowired OrderService orders, @Autowired Outbox outbox) {
        transaction.executeWithoutResult(status -> {
            orders.place(id, "tea", 1);
            status.setRollbackOnly();
        });

        assertThat(orders.find(id)).isEmpty();
        assertThat(outbox.status(id.toString())).isEmpty();
    }

    @Test
    void badRequestsAreRefused() throws Exception {
        assertThat(place("tea", 0)).isEqualTo(400);
        assertThat(send(request("/orders/" + id)).statusCode()).isEqualTo(404);
        assertThat(send(request("/receipts/not-an-id")).statusCode()).isEqualTo(400);
    }

    @Test
    void healthAndMetersAreThere() throws Exception {
        assertThat(read("/actuator/health", "$.components.evo4j.status")).isEqualTo("UP");
        assertThat(read("/actuator/health", "$.components.evo4jOutbox.status")).isEqualTo("UP");
        assertThat(send(request("/actuator/metrics")).body()).contains("evo4j.client.attempts", "evo4j.outbox.paused");
    }

    private List<Receipt> receiptsOfTheOrder() {
        return devnet.chain().documents(devnet.contract().documentType(Receipt.TYPE_NAME)).stream()
                .map(document -> document.as(Receipt.class))
                .filter(receipt -> receipt.orderId().equals(id.toString()))
                .toList();
    }

    private int place(String item, int quantity) throws IOException, InterruptedException {
        String body = "{\"item\": \"%s\", \"quantity\": %d}".formatted(item, quantity);
        return send(request("/orders/" + id)
                        .header("Content-Type", "application/json")
                        .PUT(HttpRequest.BodyPublishers.ofString(body)))
                .statusCode();
    }

    private String read(String path, String member) throws IOException, InterruptedException {
        return JsonPath.read(send(request(path)).body(), member);
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
