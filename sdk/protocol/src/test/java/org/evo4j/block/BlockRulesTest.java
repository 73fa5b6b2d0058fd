package org.evo4j.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.block.SmallBlock.HEADER;
import static org.evo4j.block.SmallBlock.HEIGHT;
import static org.evo4j.block.SmallBlock.PROOF;
import static org.evo4j.block.SmallBlock.TRANSITIONS;
import static org.evo4j.block.SmallBlock.block;
import static org.evo4j.block.SmallBlock.entry;
import static org.evo4j.block.SmallBlock.hash;
import static org.evo4j.block.SmallBlock.ownerResponse;
import static org.evo4j.block.SmallBlock.page;
import static org.evo4j.block.SmallBlock.paths;
import static org.evo4j.block.SmallBlock.signed;
import static org.evo4j.block.SmallBlock.verifyOwner;
import static org.evo4j.block.SmallBlock.verifyPage;
import static org.evo4j.block.SmallBlock.withPaths;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.evo4j.Bytes;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.proof.Inclusion;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proof.UnknownQuorumException;
import org.evo4j.verify.Verified;
import org.junit.jupiter.api.Test;

/** Each rule of a block proof, broken alone. */
class BlockRulesTest {
    private static final Proto WHOLE = block(PROOF, entry(0), entry(1), entry(2));

    private static void assertFalse(String reason, ThrowingCallable check) {
        assertThatThrownBy(check).isInstanceOf(InvalidProofException.class).hasMessageContaining(reason);
    }

    private static void assertFalse(String reason, Proto proof, Proto... entries) {
        assertFalse(reason, () -> verifyOwner(ownerResponse(proof, entries)));
    }

    private static void assertUnreadable(String what, Bytes response) {
        assertThatThrownBy(() -> verifyOwner(response))
                .isInstanceOf(UpgradeRequiredException.class)
                .hasMessageContaining(what);
    }

    @Test
    void bothFormsProveEachTransitionWithItsResult() {
        Verified<List<ProvedTransition>> owned = verifyOwner(ownerResponse(PROOF, withPaths(1), withPaths(2)));

        assertThat(owned.value()).isEqualTo(TRANSITIONS.subList(1, 3));
        assertThat(owned.root()).isEqualTo(hash("state"));
        assertThat(owned.value().get(0).in(owned.block()))
                .isEqualTo(new Inclusion(HEIGHT, Instant.ofEpochMilli(1_800_000_000_007L), 40101, 500))
                .returns(false, Inclusion::succeeded);
        assertThat(verifyPage(page(WHOLE), 1).get(0).value()).isEqualTo(TRANSITIONS);
    }

    @Test
    void everyFieldOfTheHeaderIsBoundToTheSignature() {
        for (int field : new int[] {5, 6, 7, 19}) {
            assertFalse("does not hash", PROOF.with(1, HEADER.with(field, 3)));
        }
        assertFalse("does not hash", PROOF.with(1, HEADER.with(2, 14)));
        assertFalse("does not hash", PROOF.with(1, HEADER.without(8)));
        for (int field = 9; field <= 18; field++) {
            Proto changed = HEADER.with(field, hash("other"));
            assertFalse("does not hash", PROOF.with(1, changed));
            assertFalse("did not sign", signed(changed).with(6, PROOF.get(6)));
        }
        assertFalse("did not sign", signed(HEADER.with(5, 1)).with(6, PROOF.get(6)));
        assertFalse("did not sign", PROOF.with(2, PROOF.nested(2).with(2, 2)));
        assertFalse("did not sign", PROOF.with(3, 0));
    }

    @Test
    void aSoundProofOfAnotherBlockChainOrKindOfQuorumIsFalse() {
        BlockProof sound = BlockResponses.ofOwner(ownerResponse(PROOF), HEIGHT);
        assertFalse("is for block 71, not 70", signed(HEADER.with(4, HEIGHT + 1)));
        assertFalse("is for chain chain", () -> sound.verify(SmallBlock.verifier("other", 4)));
        assertFalse("quorum of type 4", () -> sound.verify(SmallBlock.verifier("chain", 6)));
        assertThatThrownBy(() -> verifyOwner(ownerResponse(PROOF.with(4, hash("retired")))))
                .isInstanceOf(UnknownQuorumException.class);
    }

    @Test
    void nothingIsBelievedWithoutItsProof() {
        assertFalse("is empty", () -> verifyOwner(Bytes.EMPTY));
        assertFalse("holds no proof", Proto.of(), withPaths(0));
        assertFalse("holds no proof", () -> verifyPage(page(WHOLE.without(8)), 1));
        assertFalse("do not lead", PROOF, entry(0));
        assertFalse("do not lead", PROOF, withPaths(1).without(3));
    }

    @Test
    void aPathHasOnePlaceItsExactLengthAndWholeHashes() {
        Bytes hash = hash("any");
        assertFalse("do not lead", PROOF, entry(2).with(6, paths(2).with(1, 3)));
        assertFalse("do not lead", PROOF, entry(0).with(6, paths(0).with(2, 2)));
        assertFalse("do not lead", PROOF, entry(0).with(6, paths(0).with(2, 5)));
        assertFalse("do not lead", PROOF, entry(0).with(6, paths(0).with(2, 0)));
        assertFalse("at most 32 hashes", PROOF, entry(2).with(6, paths(2).with(3, Bytes.of(new byte[33]))));
        assertFalse("at most 32 hashes", PROOF, entry(2).with(6, paths(2).with(4, Collections.nCopies(33, hash))));
    }

    @Test
    void noTransitionIsListedTwiceEvenUnderAnotherTotal() {
        Proto secondOfTwo = entry(2).with(6, paths(2).with(1, 1).with(2, 2));
        assertThat(verifyOwner(ownerResponse(PROOF, secondOfTwo)).value()).containsExactly(TRANSITIONS.get(2));

        assertFalse("different places", PROOF, withPaths(2), secondOfTwo);
        assertFalse("different places", PROOF, withPaths(2), withPaths(2));
    }

    @Test
    void aWholeBlockHoldsAllItsTransitionsInOrder() {
        assertFalse("transitions do not", () -> verifyPage(page(block(PROOF)), 1));
        assertFalse("transitions do not", () -> verifyPage(page(block(PROOF, withPaths(0), withPaths(1))), 1));
        assertFalse("transitions do not", () -> verifyPage(page(block(PROOF, entry(1), entry(0), entry(2))), 1));
        assertFalse("results do not", () -> verifyPage(page(block(PROOF, entry(0), entry(1).without(3), entry(2))), 1));
        Proto resultsOnly = signed(HEADER.with(10, MerkleTree.root(List.of())));
        assertFalse("results do not", () -> verifyPage(page(block(resultsOnly)), 1));
    }

    @Test
    void aPageIsConsecutiveAndNoLongerThanAskedFor() {
        Proto next = WHOLE.with(8, signed(HEADER.with(4, HEIGHT + 1)));
        assertThat(verifyPage(page(WHOLE, next), 3)).hasSize(2);
        assertFalse("more than the 1", () -> verifyPage(page(WHOLE, next), 1));
        assertFalse("is for block 70, not 71", () -> verifyPage(page(WHOLE, WHOLE), 2));

        assertThat(List.of(page(), page(WHOLE), Bytes.EMPTY))
                .map(BlockResponses::isEmptyPage)
                .containsExactly(true, false, false);
    }

    @Test
    void unsignedCopiesAndHarmlessNewFieldsChangeNothing() {
        Proto misleading = block(PROOF.with(1, HEADER.with(20, 1)), entry(0).with(2, hash("other")), entry(1), entry(2))
                .with(1, 5)
                .with(5, hash("other"))
                .with(9, 1);
        assertThat(verifyPage(page(misleading), 1)).isEqualTo(verifyPage(page(WHOLE), 1));
    }

    @Test
    void whatIsMerelyNewerBlamesNoNode() {
        assertUnreadable(
                "version of a block proof", Proto.of().with(2, Proto.of()).toBytes());
        assertUnreadable("block version 15", ownerResponse(PROOF.with(1, HEADER.with(1, 15))));
        Proto otherId = PROOF.nested(2).with(1, hash("with the new field"));
        assertUnreadable(
                "a field of a block",
                ownerResponse(PROOF.with(1, HEADER.with(20, 1)).with(2, otherId)));

        Proto newer = signed(HEADER.with(2, 16));
        assertThat(verifyOwner(ownerResponse(newer, withPaths(0))).value()).hasSize(1);
        assertUnreadable("protocol 16", ownerResponse(newer.with(2, otherId)));
        assertUnreadable("protocol 16", ownerResponse(newer, withPaths(0).with(5, 1)));
    }

    @Test
    void malformedMessagesAndImpossibleValuesAreFalse() {
        assertFalse("cut short", () -> verifyOwner(Bytes.fromHex("0a05")));
        assertFalse("cut short", () -> verifyOwner(Bytes.fromHex("0affffffffffffffffff01")));
        assertFalse("does not end", () -> verifyOwner(Bytes.fromHex("08ff")));
        assertFalse("wrong type", PROOF.with(3, hash("round")));
        assertFalse("is repeated", PROOF, withPaths(1).with(3, List.of(40101, 0)));
        assertFalse("exceeds 32 bits", PROOF, withPaths(0).with(3, 1L << 32));
        assertFalse("cannot be 0", PROOF.with(1, HEADER.without(2)));
        assertFalse("cannot be", PROOF.with(1, HEADER.with(6, Long.MAX_VALUE)));
        assertFalse("cannot be", PROOF.with(1, HEADER.with(7, 1_000_000_000)));
        assertFalse("wrong length", PROOF.with(1, HEADER.with(15, Bytes.of(new byte[200]))));
        assertFalse("more than 65536 fields", PROOF.with(7, Collections.nCopies(Message.MAX_FIELDS, 0)));
    }
}
