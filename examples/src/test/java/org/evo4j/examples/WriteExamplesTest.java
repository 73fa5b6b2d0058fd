package org.evo4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WriteExamplesTest {
    @Test
    void quickStart() throws Throwable {
        assertThat(Printed.by(QuickStart::main)).containsExactly("committed, 1 document");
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
    void retryPolicies() throws Throwable {
        assertThat(Printed.by(RetryPolicies::main))
                .containsExactly("in a hurry: pending", "with patience: committed", "documents: 1");
    }
}
