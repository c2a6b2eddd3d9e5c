namespace Ante.Engine.Spreads;

/// <summary>
/// The amounts that legs can add to their least net price, in cents. Finding them costs no more for wide ranges than for ranges of a
/// dollar, and asking about one then takes a step.
/// </summary>
/// <remarks>
/// Take a leg with at least as many steps as the largest ratio. Of the others' sums that leave one remainder by its ratio, none lies
/// further from the next than that leg can add, since among so many steps some make a multiple of its ratio. So the amounts with that
/// remainder have no gaps, and only their ends are needed. With no such leg there are few amounts, and each has a bit.
/// </remarks>
internal sealed class LegSums
{
    private const int WordBits = 64;
    private const long OutOfReach = long.MaxValue / 2;

    private readonly ulong[] _bits = new ulong[(Limits.Legs * Limits.LargestRatio * Limits.LargestRatio / WordBits) + 1];
    private long[] _leastByRemainder = new long[Limits.LargestRatio];
    private long[] _spare = new long[Limits.LargestRatio];
    private long _most;

    // The ratio of the wide leg, or 0 if there is none.
    private int _divisor;

    /// <summary>No leg's range may be empty.</summary>
    public void Find(ReadOnlySpan<LegRange> legs)
    {
        var largest = 0;
        foreach (var leg in legs)
            largest = Math.Max(largest, leg.Gain);

        (_most, _divisor, _bits[0]) = (0, 0, 1);
        foreach (var leg in legs)
        {
            if (leg.Steps >= largest && (_divisor == 0 || leg.Gain < _divisor))
                _divisor = leg.Gain;
        }

        _leastByRemainder.AsSpan(0, _divisor).Fill(OutOfReach);
        _leastByRemainder[0] = 0;
        foreach (var leg in legs)
            Add(leg);
    }

    /// <summary>An amount can be made if and only if what it leaves of the most can, so the least ones give both ends.</summary>
    public bool Has(long amount) =>
        amount >= 0 && amount <= _most && (_divisor == 0
            ? ((_bits[amount / WordBits] >> (int)(amount % WordBits)) & 1) != 0
            : amount >= _leastByRemainder[amount % _divisor] && _most - amount >= _leastByRemainder[(_most - amount) % _divisor]);

    private void Add(in LegRange leg)
    {
        var useful = _divisor == 0 ? leg.Steps : Math.Min(leg.Steps, _divisor - 1);

        // Taking or leaving 1, 2, 4 … steps gives every count up to their sum.
        for (var (left, steps) = (useful, 1L); left > 0; left -= steps, steps *= 2)
        {
            var amount = (int)Math.Min(left, steps) * leg.Gain;
            if (_divisor == 0)
                AddToBits(amount);
            else
                AddToRemainders(amount);
            _most += amount;
        }

        _most += (leg.Steps - useful) * leg.Gain;
    }

    private void AddToBits(int amount)
    {
        var (lastBefore, last) = ((int)_most / WordBits, ((int)_most + amount) / WordBits);
        var (words, bits) = Math.DivRem(amount, WordBits);
        Array.Clear(_bits, lastBefore + 1, last - lastBefore);
        for (var word = last; word >= words; word--)
        {
            var carried = bits == 0 || word == words ? 0 : _bits[word - words - 1] >> (WordBits - bits);
            _bits[word] |= (_bits[word - words] << bits) | carried;
        }
    }

    private void AddToRemainders(int amount)
    {
        for (var (from, to) = (0, amount % _divisor); from < _divisor; from++, to = to + 1 == _divisor ? 0 : to + 1)
            _spare[to] = Math.Min(_leastByRemainder[to], _leastByRemainder[from] + amount);
        (_leastByRemainder, _spare) = (_spare, _leastByRemainder);
    }
}
