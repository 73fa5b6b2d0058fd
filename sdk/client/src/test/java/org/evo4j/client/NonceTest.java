package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.evo4j.ValidationException;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.document.Document;
import org.evo4j.signing.SigningException;
import org.evo4j.testkit.Devnet;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;

class NonceTest extends Scene {
    @Test
    void fortyRefusedWritesWedgeNothing() {
        devnet.setBalance(author.id(), 1);
        for (int i = 0; i < 40; i++) {
            assertThat(client.documentCreate(note("refused"), author)).isInstanceOf(Outcome.Rejected.class);
        }
        devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);
        assertThat(client.documentCreate(note("valid"), author)
                        .orElseThrow()
                        .transition()
                        .nonce())
                .isEqualTo(1);
    }

    @Test
    void aRefusedReplaceGetsNewBytesUnderItsNonce() {
        Document edited = created("one").with("message", "two");
        devnet.setBalance(author.id(), 1);
        List<SignedTransition> refused = Stream.generate(
                        () -> client.documentReplace(edited, author).transition())
                .limit(3)
                .toList();
        devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);
        SignedTransition retried =
                client.documentReplace(edited, author).orElseThrow().transition();
        assertThat(refused)
                .doesNotContain(retried)
                .extracting(SignedTransition::nonce)
                .containsOnly(retried.nonce());
    }

    @Test
    void unsentWritesFillTheWindowUntilOneIsReleasedOrTheirHoldEnds() throws InterruptedException {
        List<SignedTransition> unsent =
                IntStream.range(0, 23).mapToObj(i -> prepare("unsent")).toList();
        assertThat(unsent)
                .extracting(SignedTransition::nonce)
                .containsExactlyElementsOf(LongStream.rangeClosed(1, 23).boxed().toList());
        assertThatThrownBy(() -> prepare("too many"))
                .isInstanceOf(NonceWindowFullException.class)
                .hasMessageContainingAll("nonce 1", "release");

        assertThat(client.release(unsent.get(4))).isTrue();
        assertThat(prepare("fits").nonce()).isEqualTo(5);
        assertThat(client.release(unsent.get(4)))
                .as("the nonce is another write's now")
                .isFalse();

        sleep(Duration.ofMinutes(2));
        for (int i = 0; i < 30; i++) {
            client.documentCreate(note("later"), author).orElseThrow();
        }
    }

    @Test
    void aHeldWriteIsNotSkippedByLaterOnes() {
        SignedTransition held = prepare("held");
        for (int i = 0; i < 23; i++) {
            created("later");
        }
        assertThatThrownBy(() -> prepare("would skip it")).isInstanceOf(NonceWindowFullException.class);
        assertThat(client.broadcastAndWait(held)).isInstanceOf(Outcome.Committed.class);
        assertThat(prepare("next").nonce()).isEqualTo(25);
    }

    @Test
    void aSentWriteCannotBeReleased() {
        SignedTransition sent = prepare("sent");
        client.broadcastStateTransition(sent);
        assertThat(client.release(sent)).isFalse();
    }

    @Test
    void aLaggingNodeNeverTakesTheCacheBelowASpentNonce() {
        client.documentCreate(inSlot("first"), author).orElseThrow();
        devnet.node(0).freeze();
        devnet.node(1).freeze();
        List<Outcome> failures = Stream.generate(() -> client.documentCreate(inSlot("duplicate"), author))
                .limit(3)
                .toList();
        assertThat(failures).extracting(outcome -> outcome.transition().nonce()).containsExactly(2L, 3L, 4L);
        assertThat(failures)
                .allSatisfy(outcome -> assertThat(outcome.reportedError())
                        .containsInstanceOf(ConsensusError.DuplicateUniqueIndex.class));
    }

    @Test
    void aNonceTakenByAnotherProcessIsATypedConflictAndTheNextWriteLands() {
        SignedTransition mine = prepare("mine");
        stranger().documentCreate(note("theirs"), author).orElseThrow();
        assertThat(client.broadcastAndWait(mine))
                .isEqualTo(new Outcome.Failed(mine, Outcome.Failed.Cause.NONCE_SPENT, Optional.empty()));
        created("mine");
        assertThat(messages()).containsExactlyInAnyOrder("mine", "theirs");
    }

    @Test
    void sixtyFourThreadsWithAFailingSignerLeaveNoGap() throws Exception {
        start(Devnet.builder().contract(SCHEMAS).blockTime(Duration.ofMillis(30)));
        List<Document> stored = devnet.insert(Collections.nCopies(64, note("stored")));
        Author broken = new Author(author.id(), digest -> {
            throw new IOException("the key store is down");
        });
        ExecutorService threads = Executors.newFixedThreadPool(64);
        List<Future<Outcome>> outcomes = threads.invokeAll(stored.stream()
                .<Callable<Outcome>>map(document -> () -> {
                    assertThatThrownBy(() -> client.prepareDocumentCreate(note("never"), broken))
                            .isInstanceOf(SigningException.class);
                    assertThatThrownBy(() -> client.prepareDocumentReplace(document.with("message", "never"), broken))
                            .isInstanceOf(SigningException.class);
                    assertThatThrownBy(() -> client.prepareDocumentDelete(document, broken))
                            .isInstanceOf(SigningException.class);
                    assertThatThrownBy(() -> prepare("x".repeat(1001))).isInstanceOf(ValidationException.class);
                    return client.documentCreate(note("same"), author);
                })
                .toList());
        threads.shutdown();

        List<Long> nonces = new ArrayList<>();
        for (Future<Outcome> outcome : outcomes) {
            nonces.add(outcome.get().orElseThrow().transition().nonce());
        }
        assertThat(nonces)
                .containsExactlyInAnyOrderElementsOf(
                        LongStream.rangeClosed(1, 64).boxed().toList());
        assertThat(messages()).filteredOn("same"::equals).hasSize(64);
    }
}
