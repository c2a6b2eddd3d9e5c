namespace Ante.Reference.Rules;

/// <summary>Rulebook 10: who fills a crowd order at a price.</summary>
internal sealed class CrowdPriority(Interest order, decimal price)
{
    private readonly CrowdState _crowd = order.Crowd!;
    private readonly ClassSettings _settings = order.Series.Settings;

    public List<Portion> Portions { get; } = [];

    private long Left => order.Open - Portions.Sum(portion => portion.Qty);

    public CrowdPriority Allocate()
    {
        var book = _crowd.Legs.Length == 0 ? order.Series.Level(order.Side.Other(), price) : [];
        var answers = _crowd.Answers.FindAll(answer => answer.Interest.Limit == price);
        var exempt = answers.FindAll(answer => answer.IsExempt);
        var large = exempt.FindAll(answer => _crowd.Size >= _settings.SplitSize.Contracts && Earned(answer) >= 50);

        BySplitPrice(large);
        Portions.AddRange(Allocation.InTurn(book.Where(one => one.IsCustomer), Left, FillRule.Customer));
        var afterCustomers = Left;
        BySplitPrice([.. exempt.Except(large)]);
        if (_crowd.Size >= 50)
        {
            var guarantee = Math.Min(Left, afterCustomers * _settings.CrossGuarantee / 100);
            Portions.AddRange(Allocation.InTurn(exempt.Where(answer => answer.IsCross).Select(answer => answer.Interest), guarantee, FillRule.Cross, Unfilled));
        }

        Portions.AddRange(Allocation.Share(exempt.Select(answer => answer.Interest).Where(one => Unfilled(one) > 0), Left, 100, sizeOf: Unfilled));
        Portions.AddRange(Allocation.Share(book.Where(one => !one.IsCustomer), Left, _settings.ParityWeight));
        Portions.AddRange(Allocation.InTurn(answers.Except(exempt).Select(answer => answer.Interest), Left, FillRule.Yielded));
        return this;
    }

    private long Unfilled(Interest one) => one.Open - Portions.Where(portion => portion.To == one).Sum(portion => portion.Qty);

    /// <summary>What the member traded of this order one tick better, soon enough before this answer.</summary>
    private long Earned(Answer answer) => _crowd.Fills
        .Where(fill => fill.Member == answer.Interest.Member && fill.Price == order.Series.Grid.Worse(order.Side, price))
        .Where(fill => answer.Time <= fill.Time + _settings.SplitWindow)
        .Sum(fill => fill.Qty);

    private void BySplitPrice(List<Answer> answers)
    {
        var priorities = answers.ConvertAll(answer => Math.Min(Earned(answer), answer.Interest.Open));
        foreach (var (answer, share) in answers.Zip(Allocation.Divide(Math.Min(Left, priorities.Sum()), priorities, weight: 0)))
        {
            if (share > 0)
                Portions.Add(new(answer.Interest, share, FillRule.SplitPrice));
        }
    }
}
