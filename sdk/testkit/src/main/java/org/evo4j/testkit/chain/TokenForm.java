package org.evo4j.testkit.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.Claim;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.Distribution;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.GroupActionIds;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.TokenTransition;

/** What nodes check of a token transition without the state. A failure here is never paid for. */
final class TokenForm {
    private static final long MAX_AMOUNT = (1L << 48) - 1;
    private static final int MAX_NOTE_SIZE = 2_048;
    private static final int UNSUPPORTED_FEATURE = 10006;

    private TokenForm() {}

    /** Refuses the variants that came with protocol 14 before it, as bytes that do not parse. */
    static void requireKnown(TokenAction action, ProtocolVersion protocol) {
        boolean isNewer = action.equals(new Claim(Distribution.ONCE_PER_IDENTITY))
                || (action instanceof ConfigUpdate update
                        && update.change().setting().startsWith("minimumPoolNotes"));
        if (isNewer && !protocol.hasOncePerIdentityClaims()) {
            throw Refusal.unpaid(ErrorKind.SERIALIZED_OBJECT_PARSING, "this token action needs protocol 14");
        }
    }

    static void check(TokenTransition write, ProtocolVersion protocol) {
        checkAction(write);
        write.note().ifPresent(note -> checkNote("public_note", note.getBytes(UTF_8).length));
        if (write.note().isPresent()
                && write.group().filter(group -> !group.proposer()).isPresent()) {
            throw Refusal.unpaid(ErrorKind.TOKEN_NOTE_ONLY_ALLOWED_WHEN_PROPOSER);
        }
        Identifier derived = TokenType.deriveId(write.contractId(), write.position());
        if (!derived.equals(write.tokenId())) {
            throw Refusal.unpaid(ErrorKind.INVALID_TOKEN_ID, derived, write.tokenId());
        }
        write.group().ifPresent(group -> checkGroup(write, group, protocol));
    }

    private static void checkAction(TokenTransition write) {
        TokenAction action = write.action();
        if (action instanceof Burn burn) {
            checkAmount(burn.amount());
        } else if (action instanceof Mint mint) {
            checkAmount(mint.amount());
        } else if (action instanceof Purchase purchase) {
            checkAmount(purchase.amount());
        } else if (action instanceof Transfer transfer) {
            checkAmount(transfer.amount());
            if (transfer.recipientId().equals(write.ownerId())) {
                throw Refusal.unpaid(ErrorKind.TOKEN_TRANSFER_TO_OURSELF, write.tokenId(), write.ownerId());
            }
            transfer.sharedNote()
                    .ifPresent(note ->
                            checkNote("shared_encrypted_note", note.bytes().size()));
            transfer.privateNote()
                    .ifPresent(note ->
                            checkNote("private_encrypted_note", note.bytes().size()));
        } else if (action instanceof ConfigUpdate update) {
            checkSetting(update.change().setting());
        }
    }

    private static void checkSetting(String setting) {
        if (setting.equals("nothing")) {
            throw Refusal.unpaid(ErrorKind.INVALID_TOKEN_CONFIG_UPDATE_NO_CHANGE);
        }
        if (setting.equals("perpetualDistribution")) {
            throw Refusal.byCode(Refusal.Stage.UNPAID, UNSUPPORTED_FEATURE, "a perpetual distribution cannot change");
        }
    }

    private static void checkGroup(TokenTransition write, GroupSignature group, ProtocolVersion protocol) {
        TokenAction action = write.action();
        if (action instanceof Transfer || action instanceof Claim || action instanceof Purchase) {
            throw Refusal.unpaid(
                    ErrorKind.GROUP_ACTION_NOT_ALLOWED_ON_TRANSITION,
                    write.operation().historyType());
        }
        Identifier expected = group.proposer() ? GroupActionIds.of(write, protocol) : group.actionId();
        if (!expected.equals(group.actionId())) {
            throw Refusal.unpaid(ErrorKind.INVALID_ACTION_ID, expected, group.actionId());
        }
    }

    private static void checkAmount(long amount) {
        if (amount < 1 || amount > MAX_AMOUNT) {
            throw Refusal.unpaid(ErrorKind.INVALID_TOKEN_AMOUNT, MAX_AMOUNT, Unsigned.of(amount));
        }
    }

    private static void checkNote(String name, int size) {
        if (size > MAX_NOTE_SIZE) {
            throw Refusal.unpaid(ErrorKind.INVALID_TOKEN_NOTE_TOO_BIG, MAX_NOTE_SIZE, name, size);
        }
    }
}
