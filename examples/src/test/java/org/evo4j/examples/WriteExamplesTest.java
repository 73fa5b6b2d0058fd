package org.evo4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WriteExamplesTest {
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
