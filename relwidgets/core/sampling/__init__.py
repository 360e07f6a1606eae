"""What every sampled model shares: running chains, judging them, and handing out draws."""
