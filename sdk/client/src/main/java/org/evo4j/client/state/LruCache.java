package org.evo4j.client.state;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A thread-safe map that forgets its least recently used entries beyond a fixed number. */
public final class LruCache<K, V> {
    private final int capacity;
    private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);

    public LruCache(int capacity) {
        this.capacity = capacity;
    }

    public synchronized Optional<V> get(K key) {
        return Optional.ofNullable(entries.get(key));
    }

    /** Sets the entry to a function of its present value. */
    public synchronized V update(K key, Function<Optional<V>, V> change) {
        V value = change.apply(get(key));
        put(key, value);
        return value;
    }

    public synchronized void put(K key, V value) {
        if (entries.put(key, value) == null && entries.size() > capacity) {
            entries.remove(entries.keySet().iterator().next());
        }
    }

    public synchronized void remove(K key) {
        entries.remove(key);
    }
}
