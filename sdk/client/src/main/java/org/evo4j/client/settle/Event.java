package org.evo4j.client.settle;

import java.net.URI;
import java.util.Optional;
import org.evo4j.transition.SignedTransition;

/** What a {@link Settlement} is told. */
public sealed interface Event {
    /** The reply to {@link Next.Send}. */
    record Sent(URI node, BroadcastReply reply) implements Event {}

    /** The reply to {@link Next.Ask}, or to a poll during {@link Next.AwaitBlock}. */
    record Reported(URI node, WaitReply reply) implements Event {}

    /** The reply to {@link Next.Prove}. */
    record Proved(URI node, ProofReply reply) implements Event {}

    /** The result of {@link Next.Probe}. */
    record Probed(URI node, Witnesses.Status status) implements Event {}

    /** The nonce alone was read, as an outbox does for a whole lane. */
    record NonceRead(LaneState lane) implements Event {}

    /** The result of {@link Next.ReadState}. */
    record StateRead(Judgement judgement, StateProof proof) implements Event {}

    /** The answer to {@link Next.NeedsNewBytes}: the new version, or nothing if none can be signed now. */
    record Signed(Optional<SignedTransition> version) implements Event {}
}
