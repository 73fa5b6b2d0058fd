package org.evo4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.evo4j.support.Checkout;
import org.junit.jupiter.api.Test;

class WriteExamplesTest {
    @Test
    void theReadmeShowsTheQuickStart() throws IOException {
        String shown = Files.readString(Checkout.root().resolve("README.md"))
                .split("```java\n", 2)[1]
                .split("```", 2)[0];
        assertThat(Files.readString(Path.of("src/main/java/org/evo4j/examples/QuickStart.java")))
                .containsIgnoringWhitespaces(shown);
    }

    @Test
    void quickStart() throws Throwable {
        assertThat(Printed.by(QuickStart::main)).containsExactly("committed, 1 document");
    }

    @Test
    void fromWords() throws Throwable {
        assertThat(Printed.by(FromWords::main))
                .containsExactly(
                        "identity: committed", "document: committed", "payment: committed", "the friend has 0.25 DASH");
    }

    @Test
    void tokenPayout() throws Throwable {
        assertThat(Printed.by(TokenPayout::main))
                .containsExactly("after run 1, bob has 1000 tokens", "after run 2, bob has 1000 tokens");
    }

    @Test
    void feed() throws Throwable {
        assertThat(Printed.by(Feed::main))
                .containsExactly("2 of 2 posts have #dash", "Proofs: 0 likes", "Hello: 2 likes");
    }

    @Test
    void orderWithDocument() throws Throwable {
        assertThat(Printed.by(OrderWithDocument::main))
                .containsExactly("order-1042: committed", "row: 1042", "document: {message=order 1042}");
    }

    @Test
    void crashRecovery() throws Throwable {
        assertThat(Printed.by(CrashRecovery::main)).endsWith("resumed: committed", "documents: 1");
    }

    @Test
    void retryAfterRejection() throws Throwable {
        assertThat(Printed.by(RetryAfterRejection::main))
                .containsExactly("without credits: rejected", "after a top-up: committed", "documents: 1");
    }

    @Test
    void retryPolicies() throws Throwable {
        assertThat(Printed.by(RetryPolicies::main))
                .containsExactly("in a hurry: pending", "with patience: committed", "documents: 1");
    }
}
