package org.evo4j.outbox.store;

import java.util.Optional;
import org.evo4j.client.settle.Finding;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.value.Json;

/**
 * What is known of a row's latest nonce.
 *
 * @param finding what proofs said, once it closed
 * @param version which signed version committed, counted from 0; otherwise -1
 * @param height the block that showed the commit
 * @param error what nodes reported
 * @param problem what a person should know
 */
public record Progress(
        Optional<Finding> finding, int version, long height, Optional<ConsensusError> error, Optional<String> problem) {
    public static final Progress NONE = new Progress(Optional.empty(), -1, 0, Optional.empty(), Optional.empty());

    private static final int MAX_PROBLEM_LENGTH = 2_000;

    public static Progress committed(int version, long height) {
        return new Progress(Optional.of(Finding.COMMITTED), version, height, Optional.empty(), Optional.empty());
    }

    public static Progress of(Finding finding, Optional<ConsensusError> error) {
        return new Progress(Optional.of(finding), -1, 0, error, Optional.empty());
    }

    public Progress withError(ConsensusError reported) {
        return new Progress(finding, version, height, Optional.of(reported), problem);
    }

    public Progress withoutError() {
        return new Progress(finding, version, height, Optional.empty(), problem);
    }

    public Progress withProblem(String words) {
        return new Progress(
                finding,
                version,
                height,
                error,
                Optional.of(Json.printable(words.substring(0, Math.min(words.length(), MAX_PROBLEM_LENGTH)))));
    }
}
