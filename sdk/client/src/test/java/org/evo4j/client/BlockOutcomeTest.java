package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.document.Document;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;
import org.junit.jupiter.api.Test;

/** Histories that the state cannot decide, and the block can. No node reports a result. */
class BlockOutcomeTest extends Scene {
    private Outcome afterARestart(SignedTransition signed) {
        devnet.fault(Fault.WAIT_TIMEOUT, 1);
        return stranger().waitForResponse(signed);
    }

    @Test
    void aCreateThatWasDeletedIsCommitted() {
        Outcome.Committed create = client.documentCreate(note("brief"), author).orElseThrow();
        client.documentDelete(notes, create.documentId(), author).orElseThrow();

        Receipt receipt =
                afterARestart(create.transition()).orElseThrow().receipt().orElseThrow();

        assertThat(receipt.proves()).isEqualTo(Receipt.Proves.WRITE_RAN);
        assertThat(Receipt.fromJson(receipt.toJson()).verify().verified()).isTrue();
    }

    @Test
    void theOnlyNodeWithProofsIsAwaitedWhileItIsThrottled() {
        Outcome.Committed create = client.documentCreate(note("brief"), author).orElseThrow();
        client.documentDelete(notes, create.documentId(), author).orElseThrow();
        devnet.node(0).fault(Fault.NO_BLOCK_PROOFS);
        devnet.node(1).fault(Fault.NO_BLOCK_PROOFS);
        devnet.node(2).script(Rpc.TRANSITION_STATUS, 3, Reply.fault(Fault.THROTTLE));

        assertThat(afterARestart(create.transition())).isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void anOfferThatWasBoughtIsCommitted() {
        Identifier id = created("ware").id();
        SignedTransition offer = client.documentSetPrice(fetch(id), 5, author).transition();
        client.broadcastAndWait(client.prepareDocumentPurchase(fetch(id), 5, author(1)))
                .orElseThrow();

        assertThat(afterARestart(offer)).isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void ofTwinsOneIsCommittedAndTheOtherHasPaidForItsFailure() {
        Document edited = created("0").with("message", "1");
        List<SignedTransition> twins =
                List.of(client.prepareDocumentReplace(edited, author), client.prepareDocumentReplace(edited, author));
        twins.forEach(client::broadcastStateTransition);
        devnet.produceBlock();
        List<ChainRecord.Executed> runs = devnet.chain().executed();

        assertThat(afterARestart(runs.get(1).transition())).isInstanceOf(Outcome.Committed.class);
        assertThat(afterARestart(runs.get(2).transition())).isInstanceOfSatisfying(Outcome.Failed.class, failed -> {
            assertThat(failed.reportedError().map(ConsensusError::kind)).contains(ErrorKind.INVALID_DOCUMENT_REVISION);
            assertThat(failed.inclusion()).isPresent();
        });
    }

    @Test
    void aWriteWhoseNonceIsProvedToBeAnothersHasFailed() {
        Document edited = created("0").with("message", "1");
        SignedTransition unsent = client.prepareDocumentReplace(edited, author);
        stranger().broadcastAndWait(prepare("takes the nonce", unsent.nonce())).orElseThrow();
        stranger().documentReplace(edited, author).orElseThrow();

        assertThat(client.waitForResponse(unsent))
                .isEqualTo(new Outcome.Failed(unsent, Outcome.Failed.Cause.NONCE_SPENT, Optional.empty()));
    }

    @Test
    void anAddressesPaymentIsPendingWhileNodesAllowNoMoreWholeBlocks() throws InterruptedException {
        devnet.setAddressBalance(TestKey.of(1).address(), Devnet.STARTING_BALANCE);
        SignedTransition topUp = client.prepare(
                new IdentityRequest.TopUp(author.id(), 5_000_000),
                Author.ofAddress(TestKey.of(1).signer()));
        scriptAll(Rpc.BLOCKS, 1, Reply.fault(Fault.THROTTLE));

        assertThat(client.broadcastAndWait(topUp))
                .isInstanceOf(Outcome.Pending.class)
                .asString()
                .contains("whole blocks");

        sleep(Duration.ofMinutes(2));
        assertThat(client.waitForResponse(topUp)).isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void aPaymentNeedsNoSoleWriter() {
        Author payer = new Author(author.id(), devnet.identity(0).keyRing());
        Identifier payee = devnet.addIdentity(0).id();
        SignedTransition payment =
                client.prepare(new CreditRequest.Transfer(payee, 5_000_000), payer, WriteOptions.defaults());
        client.broadcastStateTransition(payment);
        devnet.produceBlock();

        assertThat(afterARestart(payment)).isInstanceOf(Outcome.Committed.class);
        assertThat(devnet.chain().balance(payee)).isEqualTo(5_000_000);
    }
}
