package org.evo4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MarketplaceTest {
    @Test
    void publishesUpdatesAndSells() throws Throwable {
        assertThat(Printed.by(Marketplace::main))
                .containsExactly(
                        "publishing for 12000000000 credits (0.12 DASH)",
                        "refused at no cost: REFERENCED_ENTITY_NOT_FOUND",
                        "updated to version 2",
                        "Harbour at dawn belongs to the buyer");
    }
}
