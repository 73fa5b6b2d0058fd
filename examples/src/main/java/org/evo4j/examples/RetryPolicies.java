package org.evo4j.examples;

import java.time.Duration;
import java.util.Map;
import org.evo4j.client.Author;
import org.evo4j.client.Broadcaster;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.contract.DocumentType;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.transition.SignedTransition;

/** A retry policy for the client and another for one call. No setting can make a write run twice. */
public final class RetryPolicies {
    private RetryPolicies() {}

    public static void main(String[] args) {
        RetryPolicy patient = RetryPolicy.defaults()
                .withMaxAttempts(20)
                .withBackoff(Duration.ofMillis(20), Duration.ofSeconds(1))
                .withPollTimeout(Duration.ofMillis(500))
                .withTimeout(Duration.ofMinutes(2));

        try (Devnet devnet = Devnet.builder()
                        .fault(Fault.LOSE_REPLY, 0.5)
                        .fault(Fault.DROP, 0.3)
                        .start();
                PlatformClient client = PlatformClient.builder(devnet.network())
                        .retryPolicy(patient)
                        .build()) {
            DocumentType notes = client.contract(devnet.contract().id()).documentType("note");
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            SignedTransition signed =
                    client.prepareDocumentCreate(notes.newDocument(author.id(), Map.of("message", "hello")), author);

            // Someone is waiting for a web page, and the network is slow: give this call half a second.
            devnet.pauseBlocks();
            Broadcaster hurried = client.broadcaster().withRetryPolicy(patient.withTimeout(Duration.ofMillis(500)));
            Outcome outcome = hurried.broadcastAndWait(signed);
            System.out.println("in a hurry: " + outcome.label());

            // Pending is not failure. Carry on with the same bytes, under the client's own policy.
            devnet.resumeBlocks();
            System.out.println("with patience: "
                    + client.broadcastAndWait(outcome.transition()).label());
            System.out.println("documents: " + devnet.chain().documents(notes).size());
        }
    }
}
